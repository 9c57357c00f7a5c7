import type { Verdict } from "../../formats/format.ts";
import type { Rule } from "../../rules/rule.ts";
import type { RmaRule } from "./returned-batches.ts";

export interface Counts {
  /** The sum of the next four. */
  compared: number;
  bothAccepted: number;
  bothRejected: number;
  onlyWinnowRejected: number;
  onlyRmaRejected: number;
  /** Of those that both rejected, the ones for which only one recorded escrow (K). */
  escrowDiffers: number;
  /** Winnow has no layout for their type, or does not know RMA's result code. */
  notCompared: number;
}

/** A record on which the two differ. It holds none of the record's values but its policy key. */
export interface Example {
  readonly file: string;
  readonly line: number;
  readonly policy: string;
  readonly rmaResult: string;
  readonly winnowResult: string;
}

export interface RuleAgreement {
  readonly recordType: string;
  /** Null stands for RMA's rejections that no P99Z explains. */
  readonly rule: number | null;
  readonly field: number;
  /** The message of Winnow's rule, or the Field Name of RMA's. */
  readonly text: string;
  /** Its records only fell with another. */
  readonly consequence: boolean;
  /** The records that broke it and were rejected by its owner. */
  rejected: number;
  /** Of those, the ones that the other rejected too. */
  agreed: number;
  /** Of those, the ones in which the other found the same field wrong. A record-level rule has none. */
  sameField: number;
  readonly examples: Example[];
}

export interface JudgedTwice extends Example {
  readonly recordType: string;
  readonly winnowResult: Verdict;
  readonly winnowRules: readonly Rule[];
  readonly rmaRules: readonly RmaRule[];
}

const EXAMPLES = 3;
const IS_REJECTED: Readonly<Record<string, boolean>> = { A: false, W: false, R: true, K: true };

const noCounts = (): Counts => ({
  compared: 0,
  bothAccepted: 0,
  bothRejected: 0,
  onlyWinnowRejected: 0,
  onlyRmaRejected: 0,
  escrowDiffers: 0,
  notCompared: 0,
});

type RuleName = Pick<RuleAgreement, "recordType" | "rule" | "field" | "text" | "consequence">;

/** Adds up how often Winnow's verdicts agree with RMA's. */
export class Agreement {
  readonly total = noCounts();
  readonly byType = new Map<string, Counts>();
  /** RMA's result codes that are none of A, W, R and K. */
  readonly unknownResults = new Set<string>();
  readonly unknownTypes = new Set<string>();
  private readonly rules = { winnow: new Map<string, RuleAgreement>(), rma: new Map<string, RuleAgreement>() };

  add(record: JudgedTwice): void {
    const { recordType, rmaResult, winnowResult, winnowRules, rmaRules } = record;
    const [byRma, byWinnow] = [IS_REJECTED[rmaResult], IS_REJECTED[winnowResult]];
    if (byRma === undefined) this.unknownResults.add(rmaResult);
    if (byWinnow === undefined) this.unknownTypes.add(recordType);
    if (byRma === undefined || byWinnow === undefined) {
      this.count(recordType, "notCompared");
      return;
    }
    this.count(recordType, "compared");
    if (byRma === byWinnow) this.count(recordType, byRma ? "bothRejected" : "bothAccepted");
    else this.count(recordType, byRma ? "onlyRmaRejected" : "onlyWinnowRejected");
    if (byRma && byWinnow && rmaResult !== winnowResult) this.count(recordType, "escrowDiffers");

    const errors = winnowRules
      .filter(({ severity }) => severity === "error")
      .map(
        ({ id, field, message, consequence = false }): RuleName => ({
          recordType,
          rule: id,
          field: field?.number ?? 0,
          text: message,
          consequence,
        }),
      );
    const exceptions = rmaRules.map(
      ({ rule, field, fieldName }): RuleName => ({ recordType, rule, field, text: fieldName, consequence: false }),
    );
    const unexplained: RuleName = { recordType, rule: null, field: 0, text: "", consequence: false };
    if (byWinnow) for (const rule of errors) this.countRule("winnow", rule, record, byRma ? exceptions : undefined);
    if (byRma)
      for (const rule of exceptions.length > 0 ? exceptions : [unexplained])
        this.countRule("rma", rule, record, byWinnow ? errors : undefined);
  }

  /** Root causes come first, and among them the rules with the most disagreements. */
  rulesOf(owner: "winnow" | "rma"): RuleAgreement[] {
    const differing = ({ rejected, agreed }: RuleAgreement): number => rejected - agreed;
    return [...this.rules[owner].values()].sort(
      (a, b) =>
        Number(a.consequence) - Number(b.consequence) ||
        differing(b) - differing(a) ||
        b.rejected - a.rejected ||
        (a.rule ?? 0) - (b.rule ?? 0),
    );
  }

  private count(recordType: string, what: keyof Counts): void {
    const counts = this.byType.get(recordType) ?? noCounts();
    this.byType.set(recordType, counts);
    counts[what]++;
    this.total[what]++;
  }

  /** `others` are the rules by which the other rejected the record. Undefined if it accepted the record. */
  private countRule(
    owner: "winnow" | "rma",
    name: RuleName,
    record: Example,
    others: readonly RuleName[] | undefined,
  ): void {
    const key = `${name.recordType}|${name.rule}|${name.field}`;
    const counts = this.rules[owner].get(key) ?? { ...name, rejected: 0, agreed: 0, sameField: 0, examples: [] };
    this.rules[owner].set(key, counts);
    counts.rejected++;
    if (others !== undefined) counts.agreed++;
    if (name.field > 0 && others?.some(({ field }) => field === name.field)) counts.sameField++;
    const { file, line, policy, rmaResult, winnowResult } = record;
    if (others === undefined && counts.examples.length < EXAMPLES)
      counts.examples.push({ file, line, policy, rmaResult, winnowResult });
  }
}
