import { SECOND } from "./clock.ts";

/** What a new on-demand table takes in a second, in capacity units. */
export const NEW_TABLE = { reads: 12_000, writes: 4000 };

const UNIT_BYTES = { reads: 4096, writes: 1024 };

/** A table's throughput. It saves up one second's worth at most, and does not grow with use as a real table does. */
export class Capacity {
  #balances = { reads: { units: 0, at: 0 }, writes: { units: 0, at: 0 } };
  #cloud;

  constructor(cloud) {
    this.#cloud = cloud;
  }

  /** False if the table throttles this. A large item may leave a debt, which later requests wait out. */
  take(kind, bytes) {
    const { throughput, clock, meter } = this.#cloud;
    const rate = throughput?.[kind];
    if (rate === undefined) return true;
    const balance = this.#balances[kind];
    balance.units = Math.min(rate, balance.units + (rate * (clock.now - balance.at)) / SECOND);
    balance.at = clock.now;
    if (balance.units <= 0) {
      meter.throttled++;
      return false;
    }
    balance.units -= Math.max(1, Math.ceil(bytes / UNIT_BYTES[kind]));
    return true;
  }
}
