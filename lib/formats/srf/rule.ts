import { Unchecked } from "../../edits/code-tables.ts";
import type { Evidence } from "../../edits/finding.ts";
import type { Rule, RuleSource } from "../../edits/rule.ts";
import type { BatchContext } from "../format.ts";
import type { Layout, Level } from "./layout.ts";
import type { SrfRecord } from "./record.ts";
import type { TreasuryTables } from "./tables.ts";

export interface SrfRule extends Rule {
  /** Undefined for a warning, and for a record that only falls with its batch or file. */
  readonly level: Level | undefined;
}

interface Declaration<Id extends string> {
  /** 30, the field's number in three digits (000 for a whole record), and three more. */
  readonly id: number;
  /** Absent for a rule on records of any kind. */
  readonly on?: Layout<Id>;
  readonly field?: NoInfer<Id>;
  readonly effect: Level | "warning" | "consequence";
  readonly source?: RuleSource;
  readonly message: string;
  readonly note?: string;
  readonly unenforceable?: string;
}

export function rule<Id extends string>(declared: Declaration<Id>): SrfRule {
  const { on, field, effect, source = "exhibit", note, ...rest } = declared;
  const level = effect === "batch" || effect === "file" ? effect : undefined;
  return {
    ...rest,
    record: on?.record ?? "SRF",
    field: field === undefined ? undefined : on?.field[field].label,
    severity: effect === "warning" ? "warning" : "error",
    source,
    level,
    note: [level && `It rejects the ${level}.`, note].filter(Boolean).join(" ") || undefined,
    consequence: effect === "consequence",
  };
}

/** What an edit may consult. */
export interface Setting {
  readonly context: BatchContext;
  readonly tables: TreasuryTables;
}

/** Undefined or false if the rule holds, or has nothing sound to judge. */
export type Fault = Evidence | Unchecked | undefined | false;

export const UNREADABLE_AMOUNT = new Unchecked(
  "An Amount is missing or malformed, so a payment's sum could not be worked out.",
);

/** A rule with its check. */
export interface Edit<Subject> extends SrfRule {
  fault(subject: Subject, setting: Setting): Fault;
}

export function edit<Subject, Id extends string>(
  declared: Declaration<Id> & Pick<Edit<Subject>, "fault">,
): Edit<Subject> {
  return { ...rule(declared), fault: declared.fault };
}

export function note(record: SrfRecord, broken: SrfRule, fault: Fault, context: BatchContext): void {
  if (fault instanceof Unchecked) context.notChecked(broken, fault.reason);
  else if (fault) record.findings.push({ rule: broken, ...fault });
}

/** Notes what the edits find in the subject on one of its records. */
export function apply<Subject>(
  edits: readonly Edit<Subject>[],
  subject: Subject,
  record: SrfRecord,
  setting: Setting,
): void {
  for (const each of edits) note(record, each, each.fault(subject, setting), setting.context);
}
