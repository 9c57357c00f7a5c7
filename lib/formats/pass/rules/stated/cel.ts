import { type ASTNode, Environment } from "@marcbachmann/cel-js";
import { addDays, type Day, isDay } from "../../../../values/dates.ts";
import { allDigits } from "../../../../values/digits.ts";
import type { FieldType } from "../../layouts/field-types.ts";
import { Exact } from "../lgm/exact.ts";

/*
 * Expressions are in CEL, the Common Expression Language. Before the library sees one, each number in it becomes an exact
 * decimal and each field a typed variable, and all but the operators and the functions below is refused. That leaves no
 * loop, no pattern that could run for long, and nothing to reach but the fields.
 */

export type Kind = FieldType["kind"];

/** This wraps a number in an expression. Its value is undefined if the field is empty. */
class Amount {
  readonly value: Exact | undefined;

  constructor(value: Exact | undefined) {
    this.value = value;
  }
}

/** This wraps a date in an expression. Its value is undefined if the field is empty. */
class CalendarDay {
  readonly value: Day | undefined;

  constructor(value: Day | undefined) {
    this.value = value;
  }
}

/**
 * This error means that an empty value was compared for order. `&&` and `||` may still have an answer; if not, the rule does
 * not apply.
 */
const EMPTY_COMPARED = new Error("An empty value was compared.");
/** This error means that an expression cannot be evaluated for these field values. */
export class Incalculable extends Error {}

const ZERO = new Exact(0);
const NO_AMOUNT = new Amount(undefined);
const NO_DAY = new CalendarDay(undefined);
const TYPE_NAMES = { text: "string", number: "number", date: "date", condition: "bool" } as const;
const NUMBER = /^-?(?:\d+(?:\.\d+)?|\.\d+)$/;
/** No exhibit has a longer number, and this bounds the work of every operation. */
const MOST_DIGITS = 80;

const amount = (value: Exact | number | string): Amount => new Amount(new Exact(value));
const orZero = ({ value }: Amount): Exact => value ?? ZERO;

function filled<T>({ value }: { readonly value: T | undefined }): T {
  if (value === undefined) throw EMPTY_COMPARED;
  return value;
}

function divisor(number: Amount): Exact {
  if (orZero(number).isZero()) throw new Incalculable("It divides by zero");
  return orZero(number);
}

function count(number: Amount, least: number, most: number): number {
  const value = orZero(number);
  if (!value.isInteger() || value.lt(least) || value.gt(most))
    throw new Incalculable(`It gives a function a count that is not a whole number from ${least} to ${most}`);
  return value.toNumber();
}

function dayOf(text: string): CalendarDay {
  if (text !== "" && !isDay(text)) throw new Incalculable("It makes a date of a text that is none");
  return text === "" ? NO_DAY : new CalendarDay(text);
}

function amountOf(text: string): Amount {
  if (text !== "" && !NUMBER.test(text)) throw new Incalculable("It makes a number of a text that is none");
  return text === "" ? NO_AMOUNT : amount(text);
}

const partOf =
  (start: number, end: number) =>
  ({ value }: CalendarDay): Amount =>
    value === undefined ? NO_AMOUNT : amount(value.slice(start, end));

const ORDERINGS: Readonly<Record<string, (order: number) => boolean>> = {
  "<": (order) => order < 0,
  "<=": (order) => order <= 0,
  ">": (order) => order > 0,
  ">=": (order) => order >= 0,
};

const OPERATORS = {
  "-number": (a: Amount) => new Amount(a.value?.neg()),
  "number + number": (a: Amount, b: Amount) => new Amount(orZero(a).plus(orZero(b))),
  "number - number": (a: Amount, b: Amount) => new Amount(orZero(a).minus(orZero(b))),
  "number * number": (a: Amount, b: Amount) => new Amount(orZero(a).times(orZero(b))),
  "number / number": (a: Amount, b: Amount) => new Amount(orZero(a).div(divisor(b))),
  "number % number": (a: Amount, b: Amount) => new Amount(orZero(a).mod(divisor(b))),
  "number == number": ({ value: a }: Amount, { value: b }: Amount) => (a && b ? a.eq(b) : a === b),
  "date == date": (a: CalendarDay, b: CalendarDay) => a.value === b.value,
};

/** Each function may also be written as a method of its first argument. */
const FUNCTIONS = {
  "empty(string): bool": (text: string) => text === "",
  "empty(number): bool": ({ value }: Amount) => value === undefined,
  "empty(date): bool": ({ value }: CalendarDay) => value === undefined,
  "present(string): bool": (text: string) => text !== "",
  "present(number): bool": ({ value }: Amount) => value !== undefined,
  "present(date): bool": ({ value }: CalendarDay) => value !== undefined,
  "round(number, number): number": (a: Amount, places: Amount) =>
    new Amount(a.value?.toDecimalPlaces(count(places, 0, 20))),
  "abs(number): number": (a: Amount) => new Amount(a.value?.abs()),
  "min(number, number): number": (a: Amount, b: Amount) => new Amount(Exact.min(orZero(a), orZero(b))),
  "max(number, number): number": (a: Amount, b: Amount) => new Amount(Exact.max(orZero(a), orZero(b))),
  "number(string): number": amountOf,
  "date(string): date": dayOf,
  "year(date): number": partOf(0, 4),
  "month(date): number": partOf(4, 6),
  "day(date): number": partOf(6, 8),
  "addDays(date, number): date": ({ value }: CalendarDay, days: Amount) =>
    value === undefined ? NO_DAY : dayOf(addDays(value, count(days, -99_999, 99_999))),
  "string(number): string": ({ value }: Amount) => value?.toFixed() ?? "",
  "string(date): string": ({ value }: CalendarDay) => value ?? "",
  "size(string): number": (text: string) => amount(text.length),
  "digits(string): bool": (text: string) => text !== "" && allDigits(text),
  "startsWith(string, string): bool": (text: string, part: string) => text.startsWith(part),
  "endsWith(string, string): bool": (text: string, part: string) => text.endsWith(part),
  "contains(string, string): bool": (text: string, part: string) => text.includes(part),
  "substring(string, number, number): string": (text: string, start: Amount, end: Amount) =>
    text.slice(count(start, 0, 10_000), count(end, 0, 10_000)),
};

const FUNCTION_NAMES = new Set(Object.keys(FUNCTIONS).map((signature) => signature.replace(/\(.*/, "")));
/** The functions are registered with this prefix, as CEL has some of their names for its own types. */
const OWN = "winnow_";

const environment = new Environment({ limits: { maxAstNodes: 2000, maxDepth: 200 } })
  .registerType("number", { ctor: Amount, fields: {} })
  .registerType("date", { ctor: CalendarDay, fields: {} });
for (const [signature, handler] of Object.entries(OPERATORS)) environment.registerOperator(signature, handler);
for (const [signature, handler] of Object.entries(FUNCTIONS)) environment.registerFunction(OWN + signature, handler);
for (const [operator, holds] of Object.entries(ORDERINGS)) {
  environment.registerOperator(`number ${operator} number`, (a: Amount, b: Amount) => holds(filled(a).cmp(filled(b))));
  environment.registerOperator(`date ${operator} date`, (a: CalendarDay, b: CalendarDay) =>
    holds(Number(filled(a)) - Number(filled(b))),
  );
}

const BINARY = new Set(["||", "&&", "==", "!=", "in", "+", "-", "*", "/", "%", ...Object.keys(ORDERINGS)]);

export interface Expression<Operand> {
  /** The expression reads these fields. */
  readonly operands: readonly Operand[];
  readonly kind: keyof typeof TYPE_NAMES;
  /**
   * Takes the well-formed text of each operand. Returns a condition's answer, or any other value as a field would hold it.
   * Returns undefined if the answer rests on the order of an empty value, and throws `Incalculable` if there is none.
   */
  evaluate(texts: readonly string[]): boolean | string | undefined;
}

/** `resolve` is given a name, and the record type before its dot if it has one. `refuse` is given what is wrong. */
export function compileExpression<Operand extends { readonly kind: Kind }>(
  source: string,
  resolve: (name: string, record: string | undefined) => Operand,
  refuse: (problem: string) => never,
): Expression<Operand> {
  const operands: Operand[] = [];
  const variables: string[] = [];
  const values = new Map<string, unknown>();
  const declare = (kind: Kind, value: unknown): string => {
    const name = `${kind}${values.size}`;
    if (!environment.hasVariable(name)) environment.registerVariable(name, TYPE_NAMES[kind]);
    values.set(name, value);
    return name;
  };
  const read = (name: string, record?: string): string => {
    const operand = resolve(name, record);
    operands.push(operand);
    variables.push(declare(operand.kind, undefined));
    return variables.at(-1) as string;
  };
  const unsupported = ({ start, end }: ASTNode): never => refuse(`${source.slice(start, end)} is not supported.`);
  const call = (name: string, args: readonly ASTNode[]): string => {
    if (!FUNCTION_NAMES.has(name)) refuse(`There is no function ${name}. There are ${[...FUNCTION_NAMES].join(", ")}.`);
    const literal = name === "date" && args.length === 1 && args[0]?.op === "value" ? args[0].args : undefined;
    if (typeof literal !== "string") return `${OWN}${name}(${args.map(rewrite).join(", ")})`;
    return isDay(literal) ? declare("date", dayOf(literal)) : refuse(`"${literal}" is not a date, as CCYYMMDD.`);
  };
  const rewrite = (node: ASTNode): string => {
    switch (node.op) {
      case "value": {
        if (typeof node.args === "boolean") return `${node.args}`;
        if (typeof node.args === "string") return declare("text", node.args);
        // The library has read it as a float, so its digits are taken from the source.
        const digits = source.slice(node.start, node.end);
        return NUMBER.test(digits) && digits.length <= MOST_DIGITS
          ? declare("number", amount(digits))
          : unsupported(node);
      }
      case "id":
        return read(node.args);
      case ".":
        return node.args[0].op === "id" ? read(node.args[1], node.args[0].args) : unsupported(node);
      case "call":
        return call(node.args[0], node.args[1]);
      case "rcall":
        return call(node.args[0], [node.args[1], ...node.args[2]]);
      case "list":
        return `[${node.args.map(rewrite).join(", ")}]`;
      case "!_":
      case "-_":
        return `${node.op[0]}(${rewrite(node.args)})`;
      case "?:":
        return `(${rewrite(node.args[0])} ? ${rewrite(node.args[1])} : ${rewrite(node.args[2])})`;
      default:
        return BINARY.has(node.op)
          ? `(${(node.args as ASTNode[]).map(rewrite).join(` ${node.op} `)})`
          : unsupported(node);
    }
  };
  const describe = (error: unknown): string => {
    const { summary, message } = error as { summary?: string; message: string };
    return `${(summary ?? message).replaceAll(OWN, "").replace(/\.$/, "")}.`;
  };
  const parse = (text: string): ReturnType<Environment["parse"]> => {
    try {
      return environment.parse(text);
    } catch (error) {
      return refuse(describe(error));
    }
  };

  const run = parse(rewrite(parse(source).ast));
  const { valid, type, error } = run.check();
  if (!valid) refuse(describe(error));
  const kind = (Object.keys(TYPE_NAMES) as (keyof typeof TYPE_NAMES)[]).find((each) => TYPE_NAMES[each] === type);
  return {
    operands,
    kind: kind ?? refuse(`It gives a ${type}, which no field holds.`),
    evaluate(texts) {
      for (let at = 0; at < texts.length; at++)
        values.set(variables[at] as string, fieldValue((operands[at] as Operand).kind, texts[at] as string));
      try {
        const result: boolean | string | Amount | CalendarDay = run(values);
        return typeof result === "object" ? (result.value?.toString() ?? "") : result;
      } catch (error) {
        if (error === EMPTY_COMPARED) return undefined;
        throw error;
      }
    },
  };
}

function fieldValue(kind: Kind, text: string): string | Amount | CalendarDay {
  if (kind === "text") return text;
  if (kind === "number") return text === "" ? NO_AMOUNT : amount(text);
  // A Date/Time counts as its day.
  return text === "" ? NO_DAY : new CalendarDay(text.slice(0, 8));
}
