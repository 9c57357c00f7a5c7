import { type Rule, type RuleDeclaration, rule as sharedRule } from "../../../rules/rule.ts";
import { runRules } from "../../../rules/runner.ts";
import { Unchecked } from "../../../rules/unchecked.ts";
import type { BatchContext } from "../../format.ts";
import type { Layout, Level } from "../layouts/layout.ts";
import type { SrfRecord } from "../read/record.ts";
import type { TreasuryTables } from "./tables.ts";

export const SRF_EXHIBIT = "SRF 2.0 (2012)";

export const UNREADABLE_AMOUNT = new Unchecked(
  "An Amount is missing or malformed, so a payment's sum could not be worked out.",
);

/** An SRF rule may read these in addition to its subject. */
export interface SrfContext {
  readonly context: BatchContext;
  readonly tables: TreasuryTables;
}

/** An ID is 30, the field's number in three digits (000 for a whole record), and three more digits. */
export interface SrfRule<Subject = unknown, Context = SrfContext> extends Rule<Subject, Context> {
  /** This is what an error rejects. A warning has no level, and nor has a rule that is only a consequence. */
  readonly level: Level | undefined;
}

/** Declares a shared rule, with its field named by the layout and with its level. */
export function rule<Subject = unknown, Context = SrfContext, Id extends string = string>(
  declaration: Omit<RuleDeclaration<Subject, Context>, "record" | "field"> & {
    readonly record: Layout<Id> | "SRF";
    readonly field?: NoInfer<Id>;
    readonly level?: Level;
  },
): SrfRule<Subject, Context> {
  const { record, field, level, consequence = false } = declaration;
  const label = field === undefined || record === "SRF" ? undefined : record.field[field].label;
  const note = [level && `It rejects the ${level}.`, declaration.note].filter(Boolean).join(" ") || undefined;
  return { ...sharedRule({ ...declaration, field: label, note, consequence }), level };
}

/** Runs rules on a subject, and puts the findings on one of its records. The year is that in which the file came. */
export function applyRules<Subject, Context extends Pick<SrfContext, "context">>(
  rules: readonly Rule<Subject, Context>[],
  subject: Subject,
  record: SrfRecord,
  srf: Context,
): void {
  runRules(rules, subject, srf, {
    yearOf: () => Number(srf.context.received.day.slice(0, 4)),
    report: (_, finding) => record.findings.push(finding),
    notChecked: srf.context.notChecked,
  });
}
