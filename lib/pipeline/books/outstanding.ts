import type { Progress } from "../../reports/summary.ts";
import { withoutInvisible } from "../../values/invisible.ts";
import type { VerdictRow } from "../verdicts.ts";
import { groupHash } from "../work/hash.ts";
import { NameIndex } from "./name-index.ts";
import type { OpenRecord } from "./open-records.ts";

/** Each call reads the same values from the start. */
export type Blocks<T> = () => AsyncIterable<readonly T[]> | Iterable<readonly T[]>;

export interface BatchVerdicts {
  readonly verdicts: Blocks<VerdictRow>;
  /** These are the verdicts R and K alone. Where they are given, the others need not be read to find them. */
  readonly rejections?: Blocks<VerdictRow> | undefined;
}

/** Policies are hashed into this many slots, which bounds the memory of a set of them. */
const POLICY_SLOTS = 2 ** 20;
const ACCEPTED = 1;
const REJECTED = 2;

// Invisible characters are ignored, so that a key still matches after they have been removed from it.
const nameOf = (...parts: readonly (string | number)[]): string => withoutInvisible(parts.join("|"));
const slotOf = (policy: string): number => groupHash(withoutInvisible(policy)) & (POLICY_SLOTS - 1);
const familyOf = (type: string): string => type.charAt(0);

const recordName = (type: string, policy: string, key: string): string => nameOf("record", type, policy, key);
const claimName = (policy: string, claim: number): string => nameOf("claim", policy, claim);
/** A claim has three parts: its P20s, its P20As and its indemnities. */
const partName = (policy: string, claim: number, type: string): string =>
  nameOf("part", policy, claim, type.startsWith("P20") ? type : "");
const policyName = (type: string, policy: string): string => nameOf("policy", familyOf(type), policy);

/** A record that was sent with no key is known by its amount, if it has one that could be read. */
const keylessName = (type: string, policy: string, amount: string | null): string =>
  nameOf("keyless", type, policy, amount ?? "");

/** These are the names under which a later batch may settle a record. Only a member of a claim has the third and fourth. */
function namesOf({ type, policy, key, claim, amount }: OpenRecord): string[] {
  const ofClaim = claim === null ? [] : [claimName(policy, claim), partName(policy, claim, type)];
  const keyless = key === "" ? [keylessName(type, policy, amount)] : [];
  return [recordName(type, policy, key), policyName(type, policy), ...ofClaim, ...keyless];
}

function rejectedUnder([, , type, policy, , , , key = "", claim]: VerdictRow): string[] {
  if (typeof claim !== "number") return [recordName(type, policy, key)];
  const whole = type === "P20" ? [claimName(policy, claim)] : [];
  return [recordName(type, policy, key), partName(policy, claim, type), ...whole];
}

function settledBy([, , type, policy, , amount, , key = "", claim, , deletes]: VerdictRow): string[] {
  return [
    recordName(type, policy, key),
    keylessName(type, policy, null),
    ...(amount === null ? [] : [keylessName(type, policy, amount)]),
    ...(typeof claim === "number" ? [claimName(policy, claim)] : []),
    ...(deletes ? [policyName(type, policy)] : []),
  ];
}

/** Works out what is outstanding after a batch, from what was before it and from its verdicts. */
export class OutstandingFold {
  readonly progress: { -readonly [Count in keyof Progress]: number } = { mended: 0, again: 0, new: 0, earlier: 0 };
  private readonly names = new NameIndex();
  /** Every name holds its policy, so a verdict settles nothing unless an open record has marked its policy's slot. */
  private readonly policySlots = new Set<number>();
  private states = new Uint8Array();
  private firstBatches = new Uint32Array();
  /** Recorded escrow awaits correction until its claim is accepted, even if a later rejection records none. */
  private readonly escrow = new Map<string, string | null>();
  private readonly batch: number;
  private readonly before: Blocks<OpenRecord>;
  private readonly verdicts: Blocks<VerdictRow>;
  private readonly rejections: Blocks<VerdictRow>;

  constructor(batch: number, before: Blocks<OpenRecord>, { verdicts, rejections = verdicts }: BatchVerdicts) {
    this.batch = batch;
    this.before = before;
    this.verdicts = verdicts;
    this.rejections = rejections;
  }

  /** The oldest come first. `progress` is complete once these have all been read. */
  async *records(): AsyncGenerator<OpenRecord[]> {
    for await (const records of this.before()) for (const record of records) this.index(record);
    this.names.seal();
    this.states = new Uint8Array(this.names.size);
    this.firstBatches = new Uint32Array(this.names.size);
    if (this.names.size > 0) for await (const rows of this.verdicts()) for (const row of rows) this.note(row);
    for await (const records of this.before()) yield records.filter((record) => this.staysOpen(record));
    let place = 0;
    for await (const rows of this.rejections())
      yield rows
        .filter(([, , , , verdict]) => verdict === "R" || verdict === "K")
        .map((row) => this.opened(row, place++));
  }

  private index(record: OpenRecord): void {
    this.policySlots.add(slotOf(record.policy));
    for (const name of namesOf(record)) this.names.add(name);
  }

  private note(row: VerdictRow): void {
    const [, , , policy, verdict] = row;
    if (verdict === "?" || !this.policySlots.has(slotOf(policy))) return;
    const isAccepted = verdict === "A" || verdict === "W";
    for (const name of isAccepted ? settledBy(row) : rejectedUnder(row)) {
      const place = this.names.placeOf(name);
      if (place >= 0) this.states[place] = (this.states[place] as number) | (isAccepted ? ACCEPTED : REJECTED);
    }
  }

  private staysOpen(record: OpenRecord): boolean {
    const places = namesOf(record).map((name) => this.names.placeOf(name));
    const own = places[0] as number;
    const [claim, part] = record.claim === null ? [] : places.slice(2);
    const wasRejected = (place: number | undefined): boolean =>
      place !== undefined && ((this.states[place] as number) & REJECTED) !== 0;
    // A claim that comes again is a new version of it, whatever its keys, so the two are never listed together.
    const isOutdated = wasRejected(own) || (wasRejected(claim) && wasRejected(part));
    // Records with no policy key have nothing to tell them apart, so a later one never stands for an earlier one.
    if (isOutdated && record.policy !== "") {
      this.firstBatches[own] = Math.min(this.firstBatches[own] || record.firstBatch, record.firstBatch);
      const { type, policy, key, verdict, amount } = record;
      if (verdict === "K")
        this.escrow.set(
          wasRejected(own) ? recordName(type, policy, key) : claimName(policy, record.claim ?? 0),
          amount,
        );
      return false;
    }
    const isMended = places.some((place) => (this.states[place] as number) & ACCEPTED);
    this.progress[isMended ? "mended" : "earlier"]++;
    return !isMended;
  }

  private takeEscrow(names: readonly string[]): string | null | undefined {
    const name = names.find((each) => this.escrow.has(each)) ?? "";
    const amount = this.escrow.get(name);
    this.escrow.delete(name);
    return amount;
  }

  private opened(row: VerdictRow, place: number): OpenRecord {
    const [, line, type, policy, verdict, amount, rules, key = "", claim = null, escrow] = row;
    const earlier = this.names.size > 0 && this.firstBatches[this.names.placeOf(recordName(type, policy, key))];
    this.progress[earlier ? "again" : "new"]++;
    const recorded =
      type === "P20" ? this.takeEscrow([recordName(type, policy, key), claimName(policy, claim ?? 0)]) : undefined;
    return {
      batch: this.batch,
      firstBatch: earlier || this.batch,
      line,
      place,
      type,
      policy,
      key,
      claim,
      verdict: verdict === "K" || recorded !== undefined ? "K" : "R",
      amount: escrow ?? recorded ?? amount,
      rules,
    };
  }
}
