import { after, andThen, either, list, map, optional, type Parser, sequence, words } from "./parser.ts";
import { number, operand, recordMention, type Term, term, type Vocabulary, valuesOf } from "./terms.ts";

export const EMPTY = "empty|null|blank|left (?:blank|empty)";
export const PRESENT = "entered|submitted|reported|provided|populated|present";

const EARLIER = "less than|earlier than|before|prior to";
const LATER = "greater than|later than|after";
const ORDERINGS: readonly (readonly [string, string])[] = [
  [">=", "greater than or equal(?: to)?|equal to or (?:greater|later) than|equal to or after|on or after|at least|>="],
  [
    "<=",
    "less than or equal(?: to)?|equal to or (?:less|earlier) than|equal to or (?:before|prior to)|on or (?:before|prior to)|at most|<=",
  ],
  [">", `${LATER}|more than|exceeds?|>`],
  ["<", `${EARLIER}|<`],
];
const OPPOSITES: Readonly<Record<string, string>> = { ">=": "<", "<=": ">", ">": "<=", "<": ">=" };

export const present = ({ expression }: Term): string => `present(${expression})`;
export const empty = ({ expression }: Term): string => `empty(${expression})`;

export function allOf(parts: readonly string[]): string {
  return parts.map((part) => (parts.length > 1 && part.includes("||") ? `(${part})` : part)).join(" && ");
}

export function isAmong({ expression, kind }: Term, values: readonly string[]): string {
  if (values.length > 1 && kind === "text") return `${expression} in [${values.join(", ")}]`;
  return values.map((value) => `${expression} == ${value}`).join(" || ");
}

/** Reads "greater than zero", "on or before the Batch Received Date" or "between 1 and 9", or with `not`, its opposite. */
export function ordering(subject: Term, vocabulary: Vocabulary, not = false): Parser<string> {
  const { kind, expression } = subject;
  if (kind !== "number" && kind !== "date") return () => [];
  const value = operand(kind, vocabulary);
  const compared = ORDERINGS.map(([sign, pattern]) =>
    map(after(pattern, value), (other) => `${expression} ${not ? OPPOSITES[sign] : sign} ${other}`),
  );
  const signs = map(words(kind === "number" ? "negative|positive" : "(?!)"), (word) => {
    const sign = /^n/i.test(word) ? "<" : ">";
    return `${expression} ${not ? OPPOSITES[sign] : sign} 0`;
  });
  const ends = sequence(words("between"), value, words("and"), value, optional(words("\\(?inclusive\\)?")));
  const between = map(ends, ([, first, , second]) => {
    const within = (least: string, most: string): string => `${expression} >= ${least} && ${expression} <= ${most}`;
    // An exhibit may give the greater end first.
    const isKnownOrder = Number(first) <= Number(second);
    const inside = isKnownOrder ? within(first, second) : `${within(first, second)} || ${within(second, first)}`;
    return not ? `!(${inside})` : inside;
  });
  const apart = sequence(after("at least", number), words("days"), words(`${EARLIER}|${LATER}`), value);
  const daysApart = map(apart, ([days, , side, other]) => {
    if (kind !== "date" || not) return undefined;
    return new RegExp(LATER, "i").test(side)
      ? `${expression} >= addDays(${other}, ${days})`
      : `addDays(${expression}, ${days}) <= ${other}`;
  });
  return either(...compared, signs, between, daysApart);
}

/** Reads what follows "when" or "if". It refuses a mix of "and" and "or", since English does not say which binds first. */
export function condition(vocabulary: Vocabulary): Parser<string> {
  const joinedBy = (joint: string, join: (parts: string[]) => string): Parser<string> => {
    const separator = words(`${joint}(?: when| if)?`);
    const clause = andThen(term(vocabulary), (subject) =>
      map(
        sequence(list(state(subject, vocabulary), separator), optional(after("on", recordMention))),
        ([states, record]) => ((record ?? subject.record) === subject.record ? states : undefined),
      ),
    );
    return map(list(clause, separator), (clauses) => join(clauses.flat()));
  };
  return either(
    joinedBy("and", allOf),
    joinedBy("or", (parts) => parts.join(" || ")),
  );
}

/** Reads a field and its values with no verb between them, as in `required for Commodity Code "0053"`. */
export function havingValues(vocabulary: Vocabulary): Parser<string> {
  return andThen(term(vocabulary), (subject) =>
    subject.kind === "text" ? map(valuesOf(subject, vocabulary), (values) => isAmong(subject, values)) : () => [],
  );
}

/** An empty number or date equals nothing and is in no order, so a clause about one is false. */
function state(subject: Term, vocabulary: Vocabulary): Parser<string> {
  const whenPresent = (test: string): string => (subject.kind === "text" ? test : allOf([present(subject), test]));
  const values = map(valuesOf(subject, vocabulary), (all) => whenPresent(isAmong(subject, all)));
  return either(
    map(words(`is (?:${EMPTY})|does not exist|is not (?:${PRESENT})`), () => empty(subject)),
    map(words(`exists|is not (?:${EMPTY})|is (?:${PRESENT})`), () => present(subject)),
    map(after("does not equal|(?:is )?not equal(?: to)?|is other than|is not|<>|!=", values), (test) => `!(${test})`),
    after("is equal to|equals? to|equals?|is|=", values),
    map(after("is not|does not", ordering(subject, vocabulary, true)), whenPresent),
    map(after("(?:is)?", ordering(subject, vocabulary)), whenPresent),
  );
}
