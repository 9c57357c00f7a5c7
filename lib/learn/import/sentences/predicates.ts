import { allOf, EMPTY, empty, isAmong, ordering, PRESENT, present } from "./conditions.ts";
import { after, either, list, map, optional, type Parser, sequence, words } from "./parser.ts";
import { codes, number, recordMention, type Term, type Vocabulary, valuesOf } from "./terms.ts";

/** One thing that a sentence asks of a field. */
export type Demand =
  | { readonly kind: "required" }
  | { readonly kind: "one-of"; readonly values: readonly string[] }
  | { readonly kind: "table"; readonly code: string; readonly title: string }
  | { readonly kind: "rule"; readonly when?: string; readonly holds: string };

/** What follows the subject. `holds` judges an empty field too if `judgesEmpty` is set, and is otherwise skipped for one. */
export interface Predicate {
  readonly holds?: string;
  readonly judgesEmpty?: boolean;
  /** Under a condition, the field must have one of the values that are named, and so cannot be empty. */
  readonly namesValues?: boolean;
  /** A layout has a key for this demand, which serves where there is no condition. */
  readonly plain?: Demand;
  /** A look-up cannot have a condition, and "must be a valid date when" may or may not mean that the date is required. */
  readonly refusesCondition?: boolean;
}

export const MUST = "must|shall";
const MUST_NOT = "must not|shall not|cannot|can not|may not";

/** Reads what a sentence asks of its subject, from "must" or "is" on. */
export function predicate(subject: Term, vocabulary: Vocabulary): Parser<Predicate> {
  const { kind, expression } = subject;
  const equal = "equal to|equal|be equal to|be the same as|be the same|match|be|=";
  const orEmpty = optional(words(`or (?:be )?(?:${EMPTY})`));
  const values = map(valuesOf(subject, vocabulary), (all) =>
    all.includes(expression) ? undefined : isAmong(subject, all),
  );
  const bounds = (not: boolean): Parser<string> =>
    map(list(after("(?:be)?", ordering(subject, vocabulary, not)), words(not ? "or" : "and|but")), allOf);
  const saying = (pattern: string, meaning: Predicate): Parser<Predicate> => map(words(pattern), () => meaning);
  const oneOf = map(sequence(codes(subject, vocabulary), orEmpty), ([all, mayBeEmpty]): Predicate => {
    const holds = isAmong(
      subject,
      all.map((value) => JSON.stringify(value)),
    );
    return { holds, namesValues: mayBeEmpty === undefined, plain: { kind: "one-of", values: all } };
  });
  const textOnly = (parser: Parser<Predicate>): Parser<Predicate> => (kind === "text" ? parser : () => []);
  return either(
    saying(`(?:is )?required|(?:${MUST}) (?:be (?:${PRESENT})|exist)|(?:${MUST_NOT}) be (?:${EMPTY})`, {
      holds: present(subject),
      judgesEmpty: true,
      plain: { kind: "required" },
    }),
    saying(`(?:${MUST}) be (?:${EMPTY})|(?:${MUST_NOT}) (?:be (?:${PRESENT})|exist)|is not allowed`, {
      holds: empty(subject),
      judgesEmpty: true,
    }),
    saying(`(?:is )?optional|is not required|(?:may|can) be (?:${EMPTY})`, {}),
    saying(kind === "date" ? `(?:${MUST}) be (?:a valid date|valid(?!.? edit))` : "(?!)", { refusesCondition: true }),
    saying(kind === "number" ? `(?:${MUST}) be numeric` : "(?!)", { refusesCondition: true }),
    lookUp,
    map(after(`(?:${MUST}) match`, recordMention), (record) => {
      const other = vocabulary.terms.find((each) => each.record === record && each.name === subject.name);
      return other?.kind === kind && other.field === undefined
        ? { holds: isAmong(subject, [other.expression]) }
        : undefined;
    }),
    textOnly(after(`(?:${MUST}) (?:${equal})|valid values are:?`, oneOf)),
    map(sequence(after(`(?:${MUST}) (?:${equal})`, values), orEmpty), ([holds, mayBeEmpty]) => ({
      holds,
      namesValues: mayBeEmpty === undefined,
    })),
    map(after(`(?:${MUST_NOT}) (?:${equal})`, values), (test) => ({ holds: `!(${test})` })),
    map(after(MUST_NOT, bounds(true)), (holds) => ({ holds })),
    map(after(MUST, bounds(false)), (holds) => ({ holds })),
    textOnly(
      map(
        sequence(words(`(?:${MUST}) be(?: exactly)?`), number, words("(?:characters|digits)(?: in length| long)?")),
        ([, length, unit]) => ({
          holds: allOf([`size(${expression}) == ${length}`, ...(/^d/i.test(unit) ? [`digits(${expression})`] : [])]),
        }),
      ),
    ),
    textOnly(
      saying(`(?:${MUST}) (?:contain only (?:numeric characters|digits|numbers)|be (?:all )?numeric)`, {
        holds: `digits(${expression})`,
      }),
    ),
  );
}

/** Reads `must be valid; edit with the Payment Type ICE, "D00060"`. */
const lookUp: Parser<Predicate> = (text) => {
  const match =
    /^ *(?:must be valid[;:,.]? *(?:and )?)?edit(?:ed)? (?:with|against) (?:the )?((?:[A-Z][\w/-]* |of )*?)(?:ITS )?(?:ICE|ADM|table)\b(?: table)?[ ,(]*"?([A-Z]\d{5})[.,]?"?\)?/i.exec(
      text,
    );
  if (match === null) return [];
  const [whole, title = "", code = ""] = match;
  return [[{ plain: { kind: "table", code, title: title.trim() }, refusesCondition: true }, text.slice(whole.length)]];
};
