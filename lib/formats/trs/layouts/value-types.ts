import { codeHint, dateHint, type Hint, numberHint } from "../../../rules/likely-cause.ts";
import type { Rule } from "../../../rules/rule.ts";
import { dashed, isDashedDay, isDay } from "../../../values/dates.ts";
import { findInvisible } from "../../../values/invisible.ts";
import { toCents } from "../../../values/money.ts";
import { isNullMark } from "../../../values/null-mark.ts";
import { RULES } from "../rules/index.ts";
import { isNonAccountable, writeAmount } from "./money.ts";

/** A value type says how a value is written. A type with no `check` is free text, which is kept exactly as sent. */
export interface ValueType {
  readonly label: string;
  readonly check?: {
    readonly rule: Rule;
    /** Returns the value as it is stored and written, or undefined if it breaks the rule. */
    read(value: string): string | undefined;
    hint?(value: string): Hint | undefined;
  };
}

const CHOICES_SHOWN = 10;
/** Thirty digits are far more than any amount needs. There is a limit because a bigint's cost grows faster than its length. */
const AMOUNT = /^(?:\d{1,30}(?:\.\d{0,2})?|\.\d{1,2})$/;
const TIMESTAMP = /^(.{10})T(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d{1,9})?(?:Z|[+-]\d\d:[0-5]\d)?$/;

export function matching(label: string, pattern: RegExp, rule: Rule, width?: number): ValueType {
  const hint = (value: string): Hint =>
    (width !== undefined && codeHint(value, width)) || { cause: `Expected: ${label}.` };
  return { label, check: { rule, read: (value) => (pattern.test(value) ? value : undefined), hint } };
}

export function digits(width: number, rule: Rule): ValueType {
  return matching(`${width} digits`, new RegExp(`^\\d{${width}}$`), rule, width);
}

export function upTo(length: number): ValueType {
  const label = length === 1 ? "1 character" : `up to ${length} characters`;
  return matching(label, new RegExp(`^.{1,${length}}$`, "s"), RULES.statedLength);
}

export function oneOf(codes: Iterable<string>, rule: Rule = RULES.listedCode, name?: string): ValueType {
  const known = new Set(codes);
  const byCapitals = new Map([...known].map((code) => [code.toUpperCase(), code]));
  const label = name ?? [...known].join(", ");
  const hint = (value: string): Hint | undefined => {
    const expected = byCapitals.get(value.toUpperCase());
    if (expected !== undefined) return { cause: "Its capitals differ.", expected };
    return known.size <= CHOICES_SHOWN ? { cause: `Expected: ${label}.` } : undefined;
  };
  return { label, check: { rule, read: (value) => (known.has(value) ? value : undefined), hint } };
}

/** The specification gives Non-Accountable both as a type and as a status, and spells it two ways. */
export function orNonAccountable(codes: readonly string[]): ValueType {
  const { label, check } = oneOf([...codes, "Non-Accountable"]);
  return {
    label,
    check: check && { ...check, read: (value) => (isNonAccountable(value) ? value : check.read(value)) },
  };
}

function amountHint(value: string): Hint | undefined {
  if (/^-[\d.]+$/.test(value)) return { cause: "IsCredit gives the sign.", expected: value.slice(1) };
  return numberHint(value, false);
}

function dashedDateHint(value: string): Hint | undefined {
  if (isDay(value)) return { cause: "It has no dashes.", expected: dashed(value) };
  if (/^\d{4}-\d\d-\d\d$/.test(value)) return { cause: "The calendar has no such day." };
  const hint = dateHint(value);
  if (hint?.expected === undefined) return hint;
  return { cause: /^\d{4}\D/.test(value) ? "It is written another way." : hint.cause, expected: dashed(hint.expected) };
}

const readAmount = (value: string): string | undefined =>
  AMOUNT.test(value) ? writeAmount(toCents(value.replace(/\.$/, ""))) : undefined;

export const text: ValueType = { label: "text" };
export const identifier: ValueType = {
  label: "identifier",
  check: {
    rule: RULES.identifier,
    read: (value) =>
      value.length <= 256 && !isNullMark(value) && findInvisible(value) === undefined ? value : undefined,
  },
};
export const amount: ValueType = { label: "amount", check: { rule: RULES.amount, read: readAmount, hint: amountHint } };

export const signedAmount: ValueType = {
  label: "amount, with or without a minus",
  check: {
    rule: RULES.amount,
    read: (value) =>
      AMOUNT.test(value.replace(/^-/, "")) ? writeAmount(toCents(value.replace(/\.$/, ""))) : undefined,
    hint: (value) => numberHint(value, false),
  },
};

/** Interchange fees run to fractions of a cent. They enter no total. */
export const fee: ValueType = {
  label: "amount, with any decimals",
  check: {
    rule: RULES.amount,
    read: (value) => readAmount(value) ?? /^(\d{1,30}\.\d{3,12}?)0{0,12}$/.exec(value)?.[1]?.replace(/\.?0+$/, ""),
    hint: amountHint,
  },
};

export const date: ValueType = {
  label: "YYYY-MM-DD",
  check: { rule: RULES.date, read: (value) => (isDashedDay(value) ? value : undefined), hint: dashedDateHint },
};

export const timestamp: ValueType = {
  label: "YYYY-MM-DDTHH:MM:SS",
  check: {
    rule: RULES.timestamp,
    read: (value) => (isDashedDay(TIMESTAMP.exec(value)?.[1] ?? "") ? value : undefined),
  },
};

export const count: ValueType = {
  label: "whole number",
  check: {
    rule: RULES.count,
    read: (value) => (/^\d{1,15}$/.test(value) ? `${Number(value)}` : undefined),
    hint: (value) => numberHint(value, true),
  },
};

const FLAGS = new Map(Object.entries({ 1: "1", 0: "0", true: "1", false: "0" }));
export const flag: ValueType = { label: "1 or 0", check: { rule: RULES.flag, read: (value) => FLAGS.get(value) } };

export const fiscalMonth: ValueType = {
  label: "--MM",
  check: {
    rule: RULES.fiscalDate,
    read: (value) => (/^--?(?:0[1-9]|1[0-2])$/.test(value) ? `--${value.slice(-2)}` : undefined),
    hint: (value) =>
      /^(?:0?[1-9]|1[0-2])$/.test(value)
        ? { cause: "It has no dashes.", expected: `--${value.padStart(2, "0")}` }
        : undefined,
  },
};
