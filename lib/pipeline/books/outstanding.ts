import type { Progress } from "../../reports/summary.ts";
import { withoutInvisible } from "../../values/invisible.ts";
import type { VerdictRow } from "../verdicts.ts";
import { NameIndex } from "./name-index.ts";
import type { OpenRecord } from "./open-records.ts";

/** Each call reads the same values from the start. */
export type Blocks<T> = () => AsyncIterable<readonly T[]> | Iterable<readonly T[]>;

const ACCEPTED = 1;
const REJECTED = 2;

// A mended key is still the same key.
const nameOf = (...parts: readonly (string | number)[]): string => withoutInvisible(parts.join("|"));
const familyOf = (type: string): string => type.charAt(0);

const recordName = (type: string, policy: string, key: string): string => nameOf("record", type, policy, key);
const claimName = (policy: string, claim: number): string => nameOf("claim", policy, claim);
const policyName = (type: string, policy: string): string => nameOf("policy", familyOf(type), policy);

/** A record is settled by a verdict under its own name, or by an acceptance under one of the others. */
function namesOf({ type, policy, key, claim }: OpenRecord): [own: string, ...others: string[]] {
  const ofClaim = claim === null ? [] : [claimName(policy, claim)];
  return [recordName(type, policy, key), policyName(type, policy), ...ofClaim];
}

/** A record that was rejected with no key is taken to be mended by any accepted record of its type and policy. */
function settledBy([, , type, policy, , , , key = "", claim, , deletes]: VerdictRow): string[] {
  return [
    recordName(type, policy, key),
    ...(key === "" ? [] : [recordName(type, policy, "")]),
    ...(typeof claim === "number" ? [claimName(policy, claim)] : []),
    ...(deletes ? [policyName(type, policy)] : []),
  ];
}

/** Works out what is outstanding after a batch, from what was before it and from its verdicts. */
export class OutstandingFold {
  readonly progress: { -readonly [Count in keyof Progress]: number } = { mended: 0, again: 0, new: 0, earlier: 0 };
  private readonly names = new NameIndex();
  private states = new Uint8Array();
  private firstBatches = new Uint32Array();
  private readonly batch: number;
  private readonly before: Blocks<OpenRecord>;
  private readonly verdicts: Blocks<VerdictRow>;

  constructor(batch: number, before: Blocks<OpenRecord>, verdicts: Blocks<VerdictRow>) {
    this.batch = batch;
    this.before = before;
    this.verdicts = verdicts;
  }

  /** The oldest come first. `progress` is complete once these have all been read. */
  async *records(): AsyncGenerator<OpenRecord[]> {
    for await (const records of this.before())
      for (const record of records) for (const name of namesOf(record)) this.names.add(name);
    this.names.seal();
    this.states = new Uint8Array(this.names.size);
    this.firstBatches = new Uint32Array(this.names.size);
    if (this.names.size > 0) for await (const rows of this.verdicts()) for (const row of rows) this.note(row);
    for await (const records of this.before()) yield records.filter((record) => this.staysOpen(record));
    let place = 0;
    for await (const rows of this.verdicts())
      yield rows
        .filter(([, , , , verdict]) => verdict === "R" || verdict === "K")
        .map((row) => this.opened(row, place++));
  }

  private note(row: VerdictRow): void {
    const [, , type, policy, verdict, , , key = ""] = row;
    if (verdict === "?") return;
    const isAccepted = verdict === "A" || verdict === "W";
    for (const name of isAccepted ? settledBy(row) : [recordName(type, policy, key)]) {
      const place = this.names.placeOf(name);
      if (place >= 0) this.states[place] = (this.states[place] as number) | (isAccepted ? ACCEPTED : REJECTED);
    }
  }

  private staysOpen(record: OpenRecord): boolean {
    const places = namesOf(record).map((name) => this.names.placeOf(name));
    const [own] = places as [number];
    // Records with no policy key have nothing to tell them apart, so a later one never stands for an earlier one.
    if ((this.states[own] as number) & REJECTED && record.policy !== "") {
      this.firstBatches[own] = Math.min(this.firstBatches[own] || record.firstBatch, record.firstBatch);
      return false;
    }
    const isMended = places.some((place) => (this.states[place] as number) & ACCEPTED);
    this.progress[isMended ? "mended" : "earlier"]++;
    return !isMended;
  }

  private opened(row: VerdictRow, place: number): OpenRecord {
    const [, line, type, policy, verdict, amount, rules, key = "", claim = null, escrow] = row;
    const earlier = this.names.size > 0 && this.firstBatches[this.names.placeOf(recordName(type, policy, key))];
    this.progress[earlier ? "again" : "new"]++;
    return {
      batch: this.batch,
      firstBatch: earlier || this.batch,
      line,
      place,
      type,
      policy,
      key,
      claim,
      verdict: verdict === "K" ? "K" : "R",
      amount: escrow ?? amount,
      rules,
    };
  }
}
