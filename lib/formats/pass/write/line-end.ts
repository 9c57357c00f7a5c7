import type { Verdict } from "../../format.ts";

const THOUSAND = 1000;
/** This caches line endings such as `042|A\n`, for the verdict that most records get. */
const LAST_OF_ACCEPTED: string[] = [];

/**
 * This class writes the six output fields that end a returned record, and its line end. It usually joins two cached texts,
 * since formatting a number and joining five parts costs several times as much.
 */
export class LineEnd {
  private readonly stamp: string;
  /** Each item is the stamp followed by the thousands part of a Batch Record ID. */
  private readonly starts: string[] = [];

  /** `fields` are the four before the Batch Record ID. */
  constructor(fields: readonly (string | number)[]) {
    this.stamp = ["", ...fields, ""].join("|");
  }

  of(ordinal: number, verdict: Verdict): string {
    if (ordinal < THOUSAND || verdict !== "A") return `${this.stamp}${ordinal}|${verdict}\n`;
    const thousands = Math.floor(ordinal / THOUSAND);
    const rest = ordinal % THOUSAND;
    if (thousands >= this.starts.length) this.prepare(thousands);
    return (this.starts[thousands] as string) + (LAST_OF_ACCEPTED[rest] as string);
  }

  private prepare(thousands: number): void {
    while (LAST_OF_ACCEPTED.length < THOUSAND)
      LAST_OF_ACCEPTED.push(`${`${LAST_OF_ACCEPTED.length}`.padStart(3, "0")}|A\n`);
    // `join` makes a flat string, where `+` would leave a tree to be walked at each use.
    while (this.starts.length <= thousands) this.starts.push([this.stamp, this.starts.length].join(""));
  }
}
