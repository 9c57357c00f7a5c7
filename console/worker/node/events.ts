type Listener = (...values: unknown[]) => void;

const listeners = new WeakMap<object, Map<string, readonly Listener[]>>();
const listenersOf = (emitter: object, event: string): readonly Listener[] => listeners.get(emitter)?.get(event) ?? [];

/** This has as much of Node's class as yauzl uses. It is a function because yauzl calls it without `new`. */
export function EventEmitter(this: object): void {
  listeners.set(this, new Map());
}

const methods = {
  on(event: string, listener: Listener): void {
    listeners.get(this)?.set(event, [...listenersOf(this, event), listener]);
  },
  once(event: string, listener: Listener): void {
    const first: Listener = (...values) => {
      this.removeListener(event, first);
      listener(...values);
    };
    this.on(event, first);
  },
  removeListener(event: string, listener: Listener): void {
    const others = listenersOf(this, event).filter((each) => each !== listener);
    listeners.get(this)?.set(event, others);
  },
  emit(event: string, ...values: unknown[]): void {
    for (const listener of listenersOf(this, event)) listener(...values);
  },
};
Object.assign(EventEmitter.prototype, methods);
