import type { Listed, Verdict } from "../../formats/format.ts";
import type { Removal, RuleSummary } from "../../reports/summary.ts";
import type { Rule } from "../../rules/rule.ts";
import type { Cents } from "../../values/money.ts";
import type { StandingTotals } from "../books/standing.ts";
import { Totals } from "../books/totals.ts";
import { Earliest, type Placed } from "./earliest.ts";
import { type MovementRow, MovementTally } from "./movement-tally.ts";
import type { Sample } from "./samples.ts";

const SAMPLES_PER_RULE = 100;
/** Records that were rejected only because another was need no mending, so fewer are shown. */
const SAMPLES_PER_CONSEQUENCE = 20;
const MOST_LISTED = 10_000;
const MOST_REMOVED = 100;

export interface TypeTally<Amount = Cents> {
  accepted: number;
  rejected: number;
  escrow: number;
  /** This says whether any record of the type had an amount. */
  hasAmount: boolean;
  acceptedCents: Amount;
  rejectedCents: Amount;
}

export interface RuleTally {
  readonly rule: Omit<RuleSummary, "count">;
  readonly count: number;
  readonly samples: readonly Placed<Sample>[];
}

export interface TallyData {
  readonly unknown: number;
  readonly types: readonly (readonly [string, TypeTally<string>])[];
  readonly rules: readonly RuleTally[];
  readonly listed: { readonly count: number; readonly first: readonly Placed<unknown>[] };
  readonly growth: readonly (readonly [string, number])[];
  readonly movements: readonly MovementRow[];
  readonly byCode: StandingTotals;
  readonly removed: { readonly count: number; readonly first: readonly Placed<Removal>[] };
}

/** A tally keeps exact counts and sums, and each rule's first findings. Tallies add up to the same whatever the sharding. */
export class Tally {
  unknown = 0;
  readonly types = new Map<string, TypeTally>();
  readonly growth = new Map<string, number>();
  readonly movements = new MovementTally();
  /** This is what the batch adds to the lane's accepted totals, under each `codeName`. */
  readonly byCode = new Totals();
  readonly removed = new Earliest<Removal>(MOST_REMOVED);
  private readonly byRule = new Map<number, { rule: RuleTally["rule"]; findings: Earliest<Sample> }>();
  private readonly listings = new Earliest<unknown>(MOST_LISTED);

  /** Returns the rules in the order of their IDs, each with its first findings in file order. */
  get rules(): RuleTally[] {
    return [...this.byRule.values()]
      .map(({ rule, findings }) => ({ rule, count: findings.count, samples: findings.first }))
      .sort((a, b) => a.rule.rule - b.rule.rule);
  }

  get listed(): Listed {
    return { count: this.listings.count, items: this.listings.first.map(([, item]) => item) };
  }

  list(position: number, item: unknown): void {
    this.listings.add(position, () => item);
  }

  countRecord(type: string, verdict: Verdict, amount: Cents | undefined): void {
    if (verdict === "?") {
      this.unknown++;
      return;
    }
    const tally = this.typeTally(type);
    const accepted = verdict === "A" || verdict === "W";
    if (accepted) tally.accepted++;
    else if (verdict === "K") tally.escrow++;
    else tally.rejected++;
    if (amount === undefined) return;
    tally.hasAmount = true;
    if (accepted) tally.acceptedCents += amount;
    else tally.rejectedCents += amount;
  }

  countFinding(rule: Rule, position: number, sample: () => Sample): void {
    (this.byRule.get(rule.id)?.findings ?? this.startRule(summarise(rule))).add(position, sample);
  }

  grow(type: string, records: number): void {
    this.growth.set(type, (this.growth.get(type) ?? 0) + records);
  }

  toData(): TallyData {
    const types = [...this.types].map(
      ([type, tally]) =>
        [type, { ...tally, acceptedCents: `${tally.acceptedCents}`, rejectedCents: `${tally.rejectedCents}` }] as const,
    );
    const listed = { count: this.listings.count, first: this.listings.first };
    return {
      unknown: this.unknown,
      types,
      rules: this.rules,
      listed,
      growth: [...this.growth],
      movements: this.movements.toRows(),
      byCode: this.byCode.toJSON(),
      removed: { count: this.removed.count, first: this.removed.first },
    };
  }

  addData(data: TallyData): void {
    this.unknown += data.unknown;
    for (const [type, records] of data.growth) this.grow(type, records);
    this.movements.addRows(data.movements);
    this.byCode.addAll(data.byCode);
    this.removed.join(data.removed.count, data.removed.first);
    for (const [type, more] of data.types) {
      const tally = this.typeTally(type);
      tally.accepted += more.accepted;
      tally.rejected += more.rejected;
      tally.escrow += more.escrow;
      tally.hasAmount ||= more.hasAmount;
      tally.acceptedCents += BigInt(more.acceptedCents);
      tally.rejectedCents += BigInt(more.rejectedCents);
    }
    for (const { rule, count, samples } of data.rules)
      (this.byRule.get(rule.rule)?.findings ?? this.startRule(rule)).join(count, samples);
    this.listings.join(data.listed.count, data.listed.first);
  }

  private typeTally(type: string): TypeTally {
    let tally = this.types.get(type);
    if (tally === undefined) {
      tally = { accepted: 0, rejected: 0, escrow: 0, hasAmount: false, acceptedCents: 0n, rejectedCents: 0n };
      this.types.set(type, tally);
    }
    return tally;
  }

  private startRule(rule: RuleTally["rule"]): Earliest<Sample> {
    const findings = new Earliest<Sample>(rule.consequence ? SAMPLES_PER_CONSEQUENCE : SAMPLES_PER_RULE);
    this.byRule.set(rule.rule, { rule, findings });
    return findings;
  }
}

function summarise({ id, record, severity, source, message, consequence }: Rule): RuleTally["rule"] {
  return { rule: id, recordType: record, severity, source, message, consequence: consequence ?? false };
}
