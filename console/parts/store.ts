import { useSyncExternalStore } from "react";

/** State that outlives a screen, so that moving about the console loses no work. It is in memory alone. */
export class Store<T extends object> {
  private readonly listeners = new Set<() => void>();
  state: T;

  constructor(state: T) {
    this.state = state;
  }

  update(change: Partial<T>): void {
    this.state = { ...this.state, ...change };
    for (const listener of this.listeners) listener();
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };
}

export function useStore<T extends object>(store: Store<T>): T {
  return useSyncExternalStore(store.subscribe, () => store.state);
}
