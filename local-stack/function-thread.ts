import { devNull } from "node:os";
import { MessageChannel, Worker } from "node:worker_threads";
import type { FunctionName } from "../lib/service/runtime/deployment.ts";
import { type ChannelService, serveChannel } from "./channel.ts";
import type { Invocation, SdkCall, ThreadMessage, ThreadSettings } from "./function-messages.ts";
import { FROM_SOURCE } from "./package-path.ts";

/** What a stage allocates dies with its policy, so a larger nursery would only take memory. */
const NURSERY_MB = 48;

export interface ThreadOptions {
  readonly log: (line: string) => void;
  /** A thread loads these functions at its start, and any other when it is first called. */
  readonly preload?: readonly FunctionName[] | undefined;
  readonly onCall?: ((call: SdkCall) => void) | undefined;
}

/** A handler threw, or its thread died. As in Lambda, the name is that of the handler's error. */
export class FunctionError extends Error {
  constructor(name: string, message: string) {
    super(message);
    this.name = name;
  }
}

/** This worker thread runs handlers, several at once. It keeps their computing away from the servers. */
export class FunctionThread {
  ended = false;
  readonly #worker: Worker;
  readonly #pending = new Map<number, { resolve(result: unknown): void; reject(error: Error): void }>();
  #lastId = 0;

  constructor({ log, onCall, preload = [] }: ThreadOptions, servers: ChannelService) {
    const { port1, port2: channelPort } = new MessageChannel();
    serveChannel(port1, servers);
    this.#worker = new Worker(new URL(`function-worker.${FROM_SOURCE ? "ts" : "js"}`, import.meta.url), {
      workerData: { reportCalls: onCall !== undefined, preload, channelPort } satisfies ThreadSettings,
      transferList: [channelPort],
      resourceLimits: { maxYoungGenerationSizeMb: NURSERY_MB },
      execArgv: [],
      // The user's AWS variables and profile must not reach the SDK.
      env: {
        ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("AWS_"))),
        AWS_CONFIG_FILE: devNull,
        AWS_SHARED_CREDENTIALS_FILE: devNull,
        AWS_EC2_METADATA_DISABLED: "true",
      },
      stdout: true,
      stderr: true,
    });
    for (const stream of [this.#worker.stdout, this.#worker.stderr]) {
      stream.on("data", (text: Buffer) => log(text.toString().trimEnd()));
    }
    this.#worker.on("message", (message: ThreadMessage) => {
      if (message.kind === "log") return log(message.line);
      if (message.kind === "call") return onCall?.(message.call);
      const call = this.#pending.get(message.id);
      this.#pending.delete(message.id);
      if (message.kind === "result") call?.resolve(message.result);
      else call?.reject(new FunctionError(message.name, message.message));
    });
    this.#worker.on("error", (error: Error) => this.#end(error.message));
    this.#worker.on("exit", () => this.#end("The function's thread has ended."));
  }

  invoke(invocation: Omit<Invocation, "id">): Promise<unknown> {
    const id = ++this.#lastId;
    return new Promise((resolve, reject) => {
      this.#pending.set(id, { resolve, reject });
      this.#worker.postMessage({ ...invocation, id });
    });
  }

  async close(): Promise<void> {
    if (this.#pending.size === 0 && !this.ended) {
      this.#worker.postMessage("end");
      await new Promise((ended) => this.#worker.once("exit", ended));
    }
    await this.#worker.terminate();
  }

  #end(reason: string): void {
    this.ended = true;
    for (const { reject } of this.#pending.values()) reject(new FunctionError("Runtime.ExitError", reason));
    this.#pending.clear();
  }
}
