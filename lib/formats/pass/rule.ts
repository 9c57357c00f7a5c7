import type { Unchecked } from "../../edits/code-tables.ts";
import type { Evidence } from "../../edits/finding.ts";
import type { RuleSource, Severity } from "../../edits/rule.ts";
import type { Aftermath } from "./aftermath.ts";
import type { Batch } from "./batch.ts";
import type { Claim } from "./claim.ts";
import type { FieldRows, Layout } from "./layout.ts";
import type { Policy } from "./policy.ts";
import type { PassRecord, RecordOf } from "./record.ts";

/** What a rule may look at beside its record. This also says when it runs: the stages run in this order. */
export interface Scopes {
  /** Only its first three fields, and whether its line is plain (see parse.ts). */
  opening: Batch;
  /** The record's own field edits. */
  record: Batch;
  /** Its key, among the others. It is still one of the record's own edits. */
  key: Policy;
  /** The rest of its policy, sent and stored. The record types before its own have had their verdicts. */
  policy: Policy;
  /** Sums over the records of its type that have passed so far. */
  total: Policy;
  /** The records that it cannot stand without. */
  parent: Policy;
  /** Its claim, once every member has been through the stages above. */
  claim: Claim;
  /** The rest of its claim, or of its ineligible producer, once some member is rejected. */
  fall: { readonly policy: Policy; readonly culprit: PassRecord };
  /** What its acceptance does to the ledger, once every verdict is final. Only warnings run here. */
  aftermath: Aftermath;
  /** Never by itself: the settlement of MC groups reports it, or it cannot be enforced. */
  named: never;
}

export type Stage = keyof Scopes;

interface Declaration<R, Scope, Field> {
  readonly id: number;
  /** Absent for a record-level rule. */
  readonly field?: Field;
  readonly source: RuleSource;
  readonly severity?: Severity;
  readonly message: string;
  readonly note?: string;
  /** The ledger's invariants rest on it, so no layout file may make it a warning. Rules about parents always do. */
  readonly vital?: boolean;
  readonly consequence?: boolean;
  readonly unenforceable?: string;
  /** A rule that reads a field of its record which is missing or malformed is not judged: that field has its finding. */
  holds?(record: R, scope: Scope): boolean | Unchecked;
  /** What was seen, when it does not hold. By default, the field's text. */
  evidence?(record: R, scope: Scope): Evidence;
  /** In place of `holds`: the record falls if this other record was rejected. */
  fallsWith?(record: R, scope: Scope): PassRecord | undefined;
}

export interface PassRule extends Declaration<PassRecord, unknown, string> {
  readonly record: string;
  readonly stage: Stage;
}

export function rule<Fields extends FieldRows, S extends Stage = "record">(
  declaration: Declaration<RecordOf<Layout<Fields>>, Scopes[S], keyof Fields & string> & {
    readonly record: Layout<Fields>;
    readonly stage?: S;
  },
): PassRule {
  const stage = declaration.stage ?? (declaration.holds === undefined ? "named" : "record");
  return { ...declaration, record: declaration.record.code, stage } as PassRule;
}

/** The ID of a rule that several record types share. */
export function ruleId({ ruleBase }: Pick<Layout, "ruleBase">, field: number, sequence: number): number {
  return ruleBase * 10_000 + field * 100 + sequence;
}
