import { setImmediate } from "node:timers/promises";

export const SECOND = 1000;
export const MINUTE = 60 * SECOND;

/** Simulated time. It moves only when all the code is waiting for it, so a seed always gives the same order of events. */
export class Clock {
  now = Date.parse("2027-03-01T15:00:00Z");
  /** The latest first. */
  #timers = [];
  #isBusy;

  constructor(isBusy) {
    this.#isBusy = isBusy;
  }

  /** Returns a function that cancels it. */
  after(milliseconds, fire) {
    const timer = { at: this.now + milliseconds, fire };
    this.#timers.splice(this.#timers.findLastIndex(({ at }) => at > timer.at) + 1, 0, timer);
    return () => {
      const index = this.#timers.indexOf(timer);
      if (index >= 0) this.#timers.splice(index, 1);
    };
  }

  sleep(milliseconds) {
    return new Promise((resolve) => this.after(milliseconds, resolve));
  }

  /** Lets time pass until the promise is settled, and returns it. */
  async until(promise) {
    let isSettled = false;
    const settle = () => {
      isSettled = true;
    };
    promise.then(settle, settle);
    while (await this.#step(() => isSettled));
    if (!isSettled) throw new Error("Everything is waiting, and nothing is left to happen.");
    return promise;
  }

  /** Lets time pass until nothing is left to happen. */
  async drain() {
    while (await this.#step(() => false));
  }

  async #step(isDone) {
    do await setImmediate();
    while (this.#isBusy());
    const timer = isDone() ? undefined : this.#timers.pop();
    if (timer === undefined) return false;
    this.now = timer.at;
    timer.fire();
    return true;
  }
}
