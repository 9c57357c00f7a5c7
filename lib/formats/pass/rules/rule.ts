import { type Rule, type RuleDeclaration, rule as sharedRule } from "../../../rules/rule.ts";
import type { FieldRows, Layout } from "../layouts/layout.ts";
import type { PassRecord, RecordOf } from "../read/record.ts";
import type { Aftermath } from "./aftermath.ts";
import type { PassBatch } from "./batch.ts";
import type { Claim } from "./claim.ts";
import type { PolicyRecords } from "./policy.ts";
import type { Scope } from "./scope.ts";

/** A scope says what a rule may read besides its record. It also says when the rule runs, since the scopes run in this order. */
export interface Scopes {
  /** The rule is one of the record's own field edits. */
  record: PassBatch;
  /** The rule compares the record's key with the other keys. It still counts as one of the record's own edits. */
  key: PolicyRecords;
  /** The rule reads the rest of the policy, sent and stored. The record types before its own already have their verdicts. */
  policy: PolicyRecords;
  /** The rule reads sums over the records of its type that have passed so far. */
  total: PolicyRecords;
  /** The rule reads the records that this one cannot be accepted without. */
  parent: PolicyRecords;
  /** The rule reads the record's claim, once every member has been through the scopes above. */
  claim: Claim;
  /** The rule runs on the rest of a claim, or of an ineligible producer, once some member is rejected. */
  fall: { readonly policy: PolicyRecords; readonly culprit: PassRecord };
  /** The rule reads what accepting the record does to the ledger, once every verdict is final. Only warnings run here. */
  aftermath: Aftermath;
  /** The rule never runs by itself. Either the settlement of MC groups reports it, or it cannot be enforced. */
  named: never;
}

/** PASS adds these properties to the shared rule type. */
interface PassTraits<R, Context> {
  /** The ledger's invariants rest on the rule, so no layout file may change its severity. That holds for all rules about parents. */
  readonly fixedSeverity?: boolean;
  /** A rule may have this in place of `holds`. The record is then rejected if the one that this returns was rejected. */
  fallsWith?(record: R, context: Context): PassRecord | undefined;
}

/** A rule that reads a malformed field of its record is not judged, since that field has a finding of its own. */
export interface PassRule extends Rule<PassRecord>, Pick<PassTraits<PassRecord, unknown>, "fixedSeverity"> {
  readonly scope: Scope;
  /** A layout file may move the field, so it is named by its ID until the layout is compiled for a year. */
  readonly fieldId: string | undefined;
}

/** Declares a shared rule, with its record and its context typed by the layout and the scope. */
export function rule<Fields extends FieldRows, S extends Scope = "record">(
  declaration: Omit<RuleDeclaration<RecordOf<Layout<Fields>>, Scopes[S]>, "record" | "field"> &
    PassTraits<RecordOf<Layout<Fields>>, Scopes[S]> & {
      readonly record: Layout<Fields>;
      readonly field?: keyof Fields & string;
      readonly scope?: S;
    },
): PassRule {
  const { field: fieldId, fixedSeverity, fallsWith, holds, consequence = fallsWith !== undefined } = declaration;
  const scope = declaration.scope ?? (holds === undefined ? "named" : "record");
  const shared = sharedRule({ ...declaration, ...(fallsWith && fallCheck(fallsWith)), field: undefined, consequence });
  return { ...shared, scope, fieldId, fixedSeverity } as PassRule;
}

function fallCheck<R extends PassRecord, Context>(
  other: (record: R, context: Context) => PassRecord | undefined,
): Pick<Rule<R, Context>, "holds" | "evidence"> {
  return {
    // A record that is already rejected needs no finding about the rejection of others.
    holds: (record, context) => record.rejected || other(record, context)?.rejected !== true,
    evidence: (record, context) => other(record, context)?.asCause(),
  };
}

/** Builds the ID that a shared rule has in one record type. */
export function ruleId({ ruleBase }: Pick<Layout, "ruleBase">, field: number, sequence: number): number {
  return ruleBase * 10_000 + field * 100 + sequence;
}
