import type { CodeTable } from "../../../../lookups/code-tables.ts";
import type { Evidence } from "../../../../rules/evidence.ts";
import { citeOf, type Severity } from "../../../../rules/rule.ts";
import { Unchecked } from "../../../../rules/unchecked.ts";
import { isDay } from "../../../../values/dates.ts";
import type { Arrangement, Arrangements } from "../../layouts/arrangement.ts";
import { exhibitOf, type FieldRow } from "../../layouts/layout.ts";
import { type PassRecord, slotOf } from "../../read/record.ts";
import type { PassBatch } from "../batch.ts";
import { Exact } from "../lgm/exact.ts";
import type { PolicyRecords } from "../policy.ts";
import { type PassRule, rule } from "../rule.ts";
import type * as Cel from "./cel.ts";
import { isHeldWith, policyHas, standaloneTest, whyUnknowable } from "./named-keys.ts";
import { type Operand, operandOf, readField, type Surroundings } from "./operands.ts";
import type { Requirement, Statement } from "./statements.ts";

type Records = Arrangements["records"];
type Answer = boolean | Unchecked;
/** The result is undefined if the rule does not apply, or if the record is rejected for a field that the expression reads. */
type Evaluate = (record: PassRecord, surroundings: Surroundings) => boolean | string | Unchecked | undefined;

interface Check {
  readonly message: string;
  readonly note?: string;
  readonly severity?: Severity | undefined;
  holds(record: PassRecord, surroundings: Surroundings): Answer;
  evidence?(record: PassRecord, surroundings: Surroundings): Evidence;
}

const NEED_NO_EXPRESSION: readonly Requirement["kind"][] = ["range", "names", "sentence"];

/** Returns the record types that layout files state something of, each with the rules that follow. */
export async function statedRules(
  statements: ReadonlyMap<string, readonly Statement[]>,
  known: Records,
): Promise<Records> {
  const all = [...statements.values()].flat();
  const hasExpressions = all.some(({ requirement }) => !NEED_NO_EXPRESSION.includes(requirement.kind));
  const cel = hasExpressions ? await import("./cel.ts") : undefined;

  // An expression may read a record that a field names, so those names are gathered first.
  const records = new Map(known);
  for (const [code, stated] of statements) {
    const own = known.get(code) as Arrangement;
    const names = stated.flatMap(({ requirement, fieldId = "" }) =>
      requirement.kind === "names" &&
      own.numbers.has(fieldId) &&
      !isEnforced(own, fieldId, requirement.code) &&
      whyUnknowable(own, requirement.code, known) === undefined
        ? [[fieldId, requirement.code] as const]
        : [],
    );
    records.set(code, { ...own, names: new Map(names) });
  }
  return new Map(
    [...statements].map(([code, stated]) => {
      const own = records.get(code) as Arrangement;
      return [code, { ...own, rules: stated.flatMap((each) => new RuleMaker(each, own, records, cel).rules()) }];
    }),
  );
}

/** Says whether Winnow's own rules already see to it that the field names such a record. */
function isEnforced({ layout, numbers }: Arrangement, id: string, code: string): boolean {
  if (layout.links?.[id] === code || (layout.parent?.field === id && layout.parent.record === code)) return true;
  if (numbers.get(id) === 4) return !layout.standalone && code === (layout.code.startsWith("I") ? "I60" : "P10");
  return code === "P10" && ["creditMemoPolicyKey", "debtPolicyKey"].includes(id);
}

const isSame = (kind: string, a: string, b: string): boolean =>
  kind === "number" && b !== "" ? new Exact(a).eq(b) : (kind === "date" ? a.slice(0, 8) : a) === b;

/** Makes the rules of one statement. */
class RuleMaker {
  private readonly statement: Statement;
  private readonly own: Arrangement;
  private readonly records: Records;
  private readonly cel: typeof Cel | undefined;
  /** The rule's expressions read these operands. */
  private readonly operands: Operand[] = [];

  constructor(statement: Statement, own: Arrangement, records: Records, cel: typeof Cel | undefined) {
    this.statement = statement;
    this.own = own;
    this.records = records;
    this.cel = cel;
  }

  rules(): PassRule[] {
    const { requirement, file } = this.statement;
    switch (requirement.kind) {
      case "sentence":
        return [this.unenforceable(requirement.text, `${file} lists the exhibit's sentence, and has no rule for it.`)];
      case "names":
        return this.names(requirement.code);
      case "range":
        return [this.ruleOf(this.range(requirement))];
      case "requiredWhen":
      case "emptyWhen":
        return [this.ruleOf(this.presence(requirement.kind === "requiredWhen", requirement.expression))];
      case "equals":
        return [this.ruleOf(this.equals(requirement.expression))];
      case "table":
        return [this.ruleOf(this.lookUp(requirement.table))];
      case "rule":
        return [this.ruleOf(this.free(requirement))];
    }
  }

  private get row(): FieldRow {
    return this.own.layout.fields[this.statement.fieldId as string] as FieldRow;
  }

  private get shared() {
    const { layout, numbers } = this.own;
    const { id, fieldId } = this.statement;
    const cite = citeOf(exhibitOf(layout), { number: numbers.get(fieldId ?? "") ?? 0 });
    return { id, record: layout, field: fieldId, source: "exhibit", cite } as const;
  }

  private unenforceable(message: string, reason: string): PassRule {
    return rule({ ...this.shared, message, unenforceable: reason });
  }

  private ruleOf({ holds, evidence, ...words }: Check, needsPolicy = false): PassRule {
    const isRelative = needsPolicy || this.operands.some((operand) => operand.isRelative);
    const around = (context: unknown): Surroundings =>
      isRelative
        ? { batch: (context as PolicyRecords).batch, policy: context as PolicyRecords }
        : { batch: context as PassBatch, policy: undefined };
    return rule({
      ...this.shared,
      ...words,
      scope: isRelative ? "policy" : "record",
      holds: (record, context) => holds(record, around(context)),
      evidence: evidence && ((record, context) => evidence(record, around(context))),
    });
  }

  /** Makes a test of the statement's field that applies only when the field has a value. */
  private whenFilled(test: (text: string, record: PassRecord, surroundings: Surroundings) => Answer): Check["holds"] {
    const slot = slotOf(this.statement.fieldId as string);
    return (record, surroundings) => {
      const text = readField(record, slot);
      if (text instanceof Unchecked) return text;
      return !text || test(text, record, surroundings);
    };
  }

  private compile(source: string, wanted?: Cel.Expression<Operand>["kind"]): Evaluate {
    const { compileExpression, Incalculable } = this.cel as typeof Cel;
    const { names, refuse: refuseFile } = this.statement;
    const refuse = (problem: string): never => refuseFile(`the expression \`${source}\` is faulty. ${problem}`);
    const { operands, kind, evaluate } = compileExpression(
      source,
      (name, code) => operandOf(name, code, this.own, names, this.records, refuse),
      refuse,
    );
    if (wanted === undefined ? kind === "condition" : kind !== wanted)
      refuse(`It gives a ${kind}, where a ${wanted ?? "value"} is needed.`);
    this.operands.push(...operands);
    return (record, surroundings) => {
      const texts: string[] = [];
      for (const operand of operands) {
        const text = operand.read(record, surroundings);
        if (typeof text !== "string") return text;
        texts.push(text);
      }
      try {
        return evaluate(texts);
      } catch (error) {
        if (error instanceof Incalculable) return new Unchecked(`${error.message}, on some records.`);
        throw error;
      }
    };
  }

  /** A finding must not show what was worked out from a sensitive field. */
  private shown(value: unknown): string | undefined {
    return this.row.sensitive || this.operands.some(({ isSensitive }) => isSensitive) ? undefined : `${value}`;
  }

  private range({ min, max }: Extract<Requirement, { kind: "range" }>): Check {
    const { name, type } = this.row;
    const { refuse } = this.statement;
    if (type.kind === "text") refuse(`"${name}" has a "min" or "max", and is neither a number nor a date.`);
    const [least, most] = [min, max].map((bound) => {
      if (bound !== undefined && type.kind === "date" && !isDay(`${bound}`))
        refuse(`"${name}" has the bound ${bound}, which is not a date, as CCYYMMDD.`);
      return bound === undefined ? undefined : new Exact(bound);
    });
    if (least && most?.lt(least)) refuse(`"${name}" has a "max" below its "min".`);
    const [up, down] = type.kind === "date" ? ["later", "earlier"] : ["more", "less"];
    const expected = least && most ? `from ${min} to ${max}` : least ? `${min} or ${up}` : `${max} or ${down}`;
    return {
      message: `${name} must be ${expected}.`,
      holds: this.whenFilled((text) => {
        const value = new Exact(type.kind === "date" ? text.slice(0, 8) : text);
        return !least?.gt(value) && !most?.lt(value);
      }),
      evidence: () => ({ expected }),
    };
  }

  private presence(isRequired: boolean, expression: string): Check {
    const applies = this.compile(expression, "condition");
    const slot = slotOf(this.statement.fieldId as string);
    return {
      message: `${this.row.name} ${isRequired ? "is required" : "must be empty"} when ${expression}.`,
      holds(record, surroundings) {
        const text = readField(record, slot);
        if (text instanceof Unchecked) return text;
        if (text === undefined || (text !== "") === isRequired) return true;
        const answer = applies(record, surroundings);
        return answer instanceof Unchecked ? answer : answer !== true;
      },
      evidence: () => ({ expected: isRequired ? "a value" : "empty" }),
    };
  }

  private equals(expression: string): Check {
    const { name, type } = this.row;
    const calculate = this.compile(expression, type.kind);
    return {
      message: `${name} must equal ${expression}.`,
      holds: this.whenFilled((text, record, surroundings) => {
        const value = calculate(record, surroundings) ?? true;
        return typeof value === "string" ? isSame(type.kind, text, value) : value;
      }),
      evidence: (record, surroundings) => ({ expected: this.shown(calculate(record, surroundings) || "empty") }),
    };
  }

  private lookUp({ code, column, with: others = {} }: Extract<Requirement, { kind: "table" }>["table"]): Check {
    const columns = Object.keys(others);
    const values = Object.values(others).map((expression) => this.compile(expression));
    const table: CodeTable = { code, title: column, columns: [...columns, column] };
    return {
      message: `${this.row.name} must be valid for its ${columns.join(", ") || "year"}, in the ${column} table (${code}).`,
      holds: this.whenFilled((text, record, surroundings) => {
        const row: string[] = [];
        for (const evaluate of values) {
          const value = evaluate(record, surroundings) ?? true;
          if (typeof value !== "string") return value;
          row.push(value);
        }
        const { batch } = surroundings;
        return batch.tables.in(table, batch.yearOf(record)).hasRow([...row, text]);
      }),
      evidence: (record, surroundings) => {
        const given = values.map((evaluate, at) => `${columns[at]} ${evaluate(record, surroundings) || "empty"}`);
        return { detail: given.length === 0 ? undefined : this.shown(`No row has it with ${given.join(", ")}.`) };
      },
    };
  }

  private free({ when, holds, message, severity }: Extract<Requirement, { kind: "rule" }>): Check {
    const applies = when === undefined ? undefined : this.compile(when, "condition");
    const test = this.compile(holds, "condition");
    return {
      message,
      severity,
      note: `${this.statement.file} states it as ${holds}${when === undefined ? "" : `, when ${when}`}.`,
      holds(record, surroundings) {
        const isApplied = applies === undefined || applies(record, surroundings);
        const answer = isApplied === true ? test(record, surroundings) : isApplied || undefined;
        return (answer as Answer | undefined) ?? true;
      },
    };
  }

  private names(code: string): PassRule[] {
    const { id, fieldId = "" } = this.statement;
    if (isEnforced(this.own, fieldId, code)) return [];
    const message = `${this.row.name} must be the key of a ${code} that is accepted, in this batch or earlier.`;
    const reason = whyUnknowable(this.own, code, this.records);
    if (reason !== undefined) return [this.unenforceable(message, reason)];
    const { layout } = this.records.get(code) as Arrangement;
    const stands = layout.standalone && !isHeldWith(this.own.layout, layout) ? standaloneTest(code) : undefined;
    const holds = this.whenFilled((key, record, { policy }) =>
      stands ? stands(policy as PolicyRecords, key) : policyHas(record, policy as PolicyRecords, code, key),
    );
    const exists = this.ruleOf({ message, holds }, true);
    if (stands) return [exists];
    const isAccepted = rule({
      ...this.shared,
      id: id + 1,
      scope: "policy",
      message: `The ${code} that ${this.row.name} names must be accepted, if it is sent in this batch.`,
      fallsWith: (record, policy) => policy.find(code, record.text(fieldId)),
    });
    return [exists, isAccepted];
  }
}
