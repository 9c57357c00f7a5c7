import type { OPERATIONS } from "../worker/operations.ts";
import type { Call, Progress, Reply } from "../worker/protocol.ts";
import { Problem } from "./problem.ts";

/** The build defines this. */
declare const WORKER_ADDRESS: string;

type Operations = typeof OPERATIONS;

interface Waiting {
  resolve(result: unknown): void;
  reject(problem: Problem): void;
  readonly onProgress: ((progress: Progress) => void) | undefined;
}

export const STOPPED = "stopped";

const waiting = new Map<number, Waiting>();
let worker: Worker | undefined;
let lastId = 0;

/** A page calls this as it opens, so that a file can be checked even if the connection is then lost. */
export function startEngine(): Worker {
  if (worker) return worker;
  worker = new Worker(WORKER_ADDRESS);
  worker.addEventListener("message", ({ data }: MessageEvent<Reply>) => {
    const call = waiting.get(data.id);
    if ("progress" in data) return call?.onProgress?.(data.progress);
    waiting.delete(data.id);
    if ("error" in data) call?.reject(new Problem(data.error.code, data.error.message));
    else call?.resolve(data.result);
  });
  worker.addEventListener("error", () => {
    const message = "The checker did not start. Check your connection and try again, or else reload the page.";
    end(new Problem("no-engine", message));
  });
  return worker;
}

function end(problem: Problem): void {
  worker?.terminate();
  worker = undefined;
  for (const { reject } of waiting.values()) reject(problem);
  waiting.clear();
}

export function stopEngine(): void {
  end(new Problem(STOPPED, "You stopped the check."));
}

/** Runs one of the worker's operations. */
export function ask<N extends keyof Operations>(
  name: N,
  request: Parameters<Operations[N]>[0],
  onProgress?: (progress: Progress) => void,
): Promise<Awaited<ReturnType<Operations[N]>>> {
  return new Promise((resolve, reject) => {
    const call: Call = { id: ++lastId, name, request };
    waiting.set(call.id, { resolve, reject, onProgress });
    startEngine().postMessage(call);
  });
}
