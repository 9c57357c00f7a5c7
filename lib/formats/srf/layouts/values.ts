import { choiceHint, dateHint, type Hint, numberHint } from "../../../rules/likely-cause.ts";
import { COUNTRY_CODES, CURRENCY_CODES, NACHA_RETURN_CODES, USPS_STATES } from "../../../values/code-lists.ts";
import { dashed, isDashedDay, isDay, undashed } from "../../../values/dates.ts";
import { toCents } from "../../../values/money.ts";
import { hasRoutingPrefix } from "../../../values/routing-numbers.ts";

export interface AllowedValues {
  /** These words follow "must be" in a message. */
  readonly words: string;
  /** The value must fill the field as it is sent: its justification is not corrected. */
  readonly exact?: boolean;
  has(value: string): boolean;
  hint?(value: string): Hint | undefined;
}

const DIGITS_ONLY = /^\d+$/;

function listed(words: string, codes: ReadonlySet<string>): AllowedValues {
  const has = (value: string): boolean => codes.has(value);
  return { words, has, hint: (value) => choiceHint(value, has) };
}

export function oneOf(...codes: string[]): AllowedValues {
  const words = codes.length === 1 ? codes.join("") : `${codes.slice(0, -1).join(", ")} or ${codes.at(-1)}`;
  return listed(words, new Set(codes));
}

function padHint(value: string, width: number): Hint | undefined {
  if (value.includes(" ") || value.length >= width) return undefined;
  return { cause: "It does not fill the field.", expected: value.padStart(width, "0") };
}

export function digits(width: number): AllowedValues {
  return {
    words: `${width} digits`,
    exact: true,
    has: (value) => value.length === width && DIGITS_ONLY.test(value),
    hint: (value) => (DIGITS_ONLY.test(value) ? padHint(value, width) : undefined),
  };
}

export const NUMBER: AllowedValues = { words: "digits", has: (value) => DIGITS_ONLY.test(value) };

export const AMOUNT: AllowedValues = {
  words: "an amount in cents, in digits alone",
  has: NUMBER.has,
  hint: (value) => {
    if (value.includes("-")) return { cause: "An amount has no sign." };
    const written = value.replace(/^0+(?=.)/, "");
    const dollars = /^\d*\.\d\d$/.test(written) ? written : numberHint(written, false)?.expected;
    if (dollars === undefined || dollars.startsWith("-")) return undefined;
    return { cause: "It seems written in dollars.", expected: `${toCents(dollars)}`.padStart(20, "0") };
  },
};

export const SUMMARY_NUMBER: AllowedValues = {
  words: "right justified and zero filled",
  exact: true,
  has: (value) => /^\S{6}$/.test(value),
  hint: (value) => padHint(value, 6),
};

export const DASHED_DATE: AllowedValues = {
  words: "a date as CCYY-MM-DD",
  exact: true,
  has: isDashedDay,
  hint: (value) => {
    if (isDay(value)) return { cause: "It lacks its dashes.", expected: dashed(value) };
    const hint = dateHint(/^\d{4}-\d\d-\d\d$/.test(value) ? undashed(value) : value);
    return hint?.expected === undefined ? hint : { ...hint, expected: dashed(hint.expected) };
  },
};

export const DATE: AllowedValues = { words: "a date as YYYYMMDD", exact: true, has: isDay, hint: dateHint };

export const MONTH: AllowedValues = { words: "a month as MMYY", has: (value) => /^(?:0[1-9]|1[0-2])\d\d$/.test(value) };

export const ROUTING_NUMBER: AllowedValues = {
  words: "9 digits that start with 00 to 12, 21 to 32, 61 to 72, or 80",
  has: hasRoutingPrefix,
};

export const FLAG: AllowedValues = oneOf("1", "0");
export const STATE: AllowedValues = listed("a USPS state abbreviation", USPS_STATES);
export const COUNTRY: AllowedValues = listed("an ISO 3166 country code", COUNTRY_CODES);
export const CURRENCY: AllowedValues = listed("an ISO 4217 currency code", CURRENCY_CODES);
export const RETURN_REASON: AllowedValues = listed("a NACHA return reason code", NACHA_RETURN_CODES);

/** Treasury's data registry, its payment request format and the SRF's examples name these types. Case and blanks are removed. */
const PAYMENT_TYPES = new Set(
  (
    "allotment annuity award benefit childsupport dailybenefit education fee grant insurance medical miscellaneous " +
    "monthlybenefit opmbenefit refund rrbbenefit salary ssabenefit ssibenefit tax thrift travel vabenefit vendor"
  ).split(" "),
);

/** The lists disagree on plurals, so either form will do. */
export function isKnownPaymentType(code: string): boolean {
  const bare = code.toLowerCase().replaceAll(" ", "");
  return PAYMENT_TYPES.has(bare) || PAYMENT_TYPES.has(bare.replace(/s$/, ""));
}
