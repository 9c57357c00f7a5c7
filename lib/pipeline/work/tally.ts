import type { Cents } from "../../edits/money.ts";
import type { Rule } from "../../edits/rule.ts";
import type { Verdict } from "../../formats/format.ts";
import type { ReportedFinding, RuleSummary } from "../../reports/summary.ts";

const SAMPLES_PER_RULE = 100;

export interface TypeTally<Amount = Cents> {
  accepted: number;
  rejected: number;
  escrow: number;
  /** Whether any record of the type had an amount. */
  hasAmount: boolean;
  acceptedCents: Amount;
  rejectedCents: Amount;
}

export type Sample = readonly [position: number, finding: ReportedFinding];

export interface RuleTally {
  readonly rule: Omit<RuleSummary, "count">;
  count: number;
  samples: Sample[];
  /** No finding past this position can be among the first. */
  horizon: number;
}

export interface TallyData {
  readonly unknown: number;
  readonly types: readonly (readonly [string, TypeTally<string>])[];
  readonly rules: readonly RuleTally[];
  readonly growth: readonly (readonly [string, number])[];
}

/** Exact counts and sums, and each rule's first findings. Adding tallies gives the same whatever the sharding. */
export class Tally {
  unknown = 0;
  readonly types = new Map<string, TypeTally>();
  readonly growth = new Map<string, number>();
  private readonly byRule = new Map<number, RuleTally>();

  /** In the order of their IDs, each with its first findings in file order. */
  get rules(): RuleTally[] {
    return [...this.byRule.values()].map(trimSamples).sort((a, b) => a.rule.rule - b.rule.rule);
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

  countFinding(rule: Rule, position: number, sample: () => ReportedFinding): void {
    const tally = this.byRule.get(rule.id) ?? this.startRule(summarise(rule));
    tally.count++;
    if (position > tally.horizon) return;
    if (tally.samples.push([position, sample()]) >= SAMPLES_PER_RULE * 2) trimSamples(tally);
  }

  grow(type: string, records: number): void {
    this.growth.set(type, (this.growth.get(type) ?? 0) + records);
  }

  toData(): TallyData {
    const types = [...this.types].map(
      ([type, tally]) =>
        [type, { ...tally, acceptedCents: `${tally.acceptedCents}`, rejectedCents: `${tally.rejectedCents}` }] as const,
    );
    return { unknown: this.unknown, types, rules: this.rules, growth: [...this.growth] };
  }

  addData(data: TallyData): void {
    this.unknown += data.unknown;
    for (const [type, records] of data.growth) this.grow(type, records);
    for (const [type, more] of data.types) {
      const tally = this.typeTally(type);
      tally.accepted += more.accepted;
      tally.rejected += more.rejected;
      tally.escrow += more.escrow;
      tally.hasAmount ||= more.hasAmount;
      tally.acceptedCents += BigInt(more.acceptedCents);
      tally.rejectedCents += BigInt(more.rejectedCents);
    }
    for (const more of data.rules) {
      const tally = this.byRule.get(more.rule.rule) ?? this.startRule(more.rule);
      tally.count += more.count;
      tally.samples.push(...more.samples);
      trimSamples(tally);
    }
  }

  private typeTally(type: string): TypeTally {
    let tally = this.types.get(type);
    if (tally === undefined) {
      tally = { accepted: 0, rejected: 0, escrow: 0, hasAmount: false, acceptedCents: 0n, rejectedCents: 0n };
      this.types.set(type, tally);
    }
    return tally;
  }

  private startRule(rule: RuleTally["rule"]): RuleTally {
    const tally: RuleTally = { rule, count: 0, samples: [], horizon: Number.MAX_SAFE_INTEGER };
    this.byRule.set(rule.rule, tally);
    return tally;
  }
}

function summarise({ id, record, severity, source, message, consequence }: Rule): RuleTally["rule"] {
  return { rule: id, recordType: record, severity, source, message, consequence: consequence ?? false };
}

function trimSamples(tally: RuleTally): RuleTally {
  tally.samples = tally.samples.sort(([a], [b]) => a - b).slice(0, SAMPLES_PER_RULE);
  tally.horizon = tally.samples[SAMPLES_PER_RULE - 1]?.[0] ?? tally.horizon;
  return tally;
}
