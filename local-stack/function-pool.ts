import { availableParallelism } from "node:os";
import type { ChannelService } from "./channel.ts";
import type { Invocation } from "./function-messages.ts";
import { FunctionError, FunctionThread, type ThreadOptions } from "./function-thread.ts";

interface Slot {
  thread: FunctionThread;
  longCalls: number;
}

/** One core is left for the servers and for V8's own threads. Each further thread loads and compiles everything anew. */
const MAX_THREADS = Math.max(1, Math.min(availableParallelism() - 1, 4));
/** A thread takes two long calls, so that one can compute while the other waits for a server. More would waste memory. */
const LONG_CALLS_A_THREAD = 2;
/** A function that may run for longer than this is one that works through a batch. */
const SHORT_SECONDS = 300;

/** This pool stands in for Lambda. It starts with one thread, and adds more only when long calls overlap. */
export class FunctionPool {
  readonly #options: ThreadOptions;
  readonly #slots: Slot[] = [];
  readonly #waiting: (() => void)[] = [];
  #servers: ChannelService | undefined;
  #closed = false;

  constructor(options: ThreadOptions) {
    this.#options = options;
    this.#addSlot();
  }

  /** The first thread starts before the servers do, so the pool is connected to them afterwards, before any call. */
  connect(servers: ChannelService): void {
    this.#servers = servers;
  }

  async invoke(invocation: Omit<Invocation, "id">): Promise<unknown> {
    if (invocation.seconds <= SHORT_SECONDS) return this.#run(this.#leastBusy(), invocation);
    while (this.#slots.length === MAX_THREADS && this.#leastBusy().longCalls >= LONG_CALLS_A_THREAD) {
      await new Promise<void>((wake) => this.#waiting.push(wake));
    }
    const grow = this.#leastBusy().longCalls > 0 && this.#slots.length < MAX_THREADS && !this.#closed;
    const slot = grow ? this.#addSlot() : this.#leastBusy();
    slot.longCalls++;
    try {
      return await this.#run(slot, invocation);
    } finally {
      slot.longCalls--;
      this.#waiting.shift()?.();
    }
  }

  async close(): Promise<void> {
    this.#closed = true;
    await Promise.all(this.#slots.map(({ thread }) => thread.close()));
  }

  #run(slot: Slot, invocation: Omit<Invocation, "id">): Promise<unknown> {
    if (this.#closed) throw new FunctionError("Runtime.ExitError", "The local stack has stopped.");
    if (slot.thread.ended) slot.thread = this.#newThread();
    return slot.thread.invoke(invocation);
  }

  #newThread(): FunctionThread {
    return new FunctionThread(this.#options, (request) => (this.#servers as ChannelService)(request));
  }

  #leastBusy(): Slot {
    return this.#slots.reduce((least, slot) => (slot.longCalls < least.longCalls ? slot : least));
  }

  #addSlot(): Slot {
    const slot = { thread: this.#newThread(), longCalls: 0 };
    this.#slots.push(slot);
    return slot;
  }
}
