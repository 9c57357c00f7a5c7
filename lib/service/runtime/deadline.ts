import { now } from "./runtime.ts";

/** A deadline is a time by which a function must stop taking on work, so that it can still say what it did. */
export interface Deadline {
  /** Throws `OutOfTime` once the time has passed. */
  check(): void;
}

export class OutOfTime extends Error {
  override readonly name = "OutOfTime";
}

export const NO_DEADLINE: Deadline = { check: () => undefined };

export function deadlineIn(seconds: number): Deadline {
  const end = now().getTime() + seconds * 1000;
  return {
    check() {
      if (now().getTime() > end) throw new OutOfTime(`The work did not fit in ${seconds} seconds.`);
    },
  };
}
