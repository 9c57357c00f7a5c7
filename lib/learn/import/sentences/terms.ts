import { isDay } from "../../../values/dates.ts";
import { after, andThen, either, list, map, optional, type Parser, sequence, words } from "./parser.ts";

export type Kind = "text" | "number" | "date" | "other";

/** Something that a sentence can name, and that an expression can read. */
export interface Term {
  readonly name: string;
  readonly expression: string;
  readonly kind: Kind;
  readonly length?: number | undefined;
  /** The number of one of the record's own fields. */
  readonly field?: number;
  /** The code of the record that holds it. */
  readonly record?: string;
  readonly isRequired?: boolean | undefined;
  /** A sentence means it only by naming its record. */
  readonly isHidden?: boolean;
}

/** What the sentences of one record can name: its own fields first, and then its parents', the nearest first. */
export interface Vocabulary {
  readonly terms: readonly Term[];
  /** Every field name of the exhibit, with those that no expression can read, so that none is taken for a shorter one. */
  readonly names: readonly string[];
}

/** The text after a name that starts it, whatever its case, spaces and hyphens. */
function restAfter(name: string, text: string): string | undefined {
  let at = 0;
  for (const letter of name.toLowerCase().replace(/[ -]/g, "")) {
    while (text[at] === " " || text[at] === "-") at++;
    if (text[at++]?.toLowerCase() !== letter) return undefined;
  }
  return /^\w/.test(text.slice(at)) ? undefined : text.slice(at);
}

/** Reads `the Insurance In Force, "P14" record`, and gives the code. */
export const recordMention: Parser<string> = map(
  words(
    `(?:(?!(?:when|if|and|or|must|is|not|any|all|other|previous\\w*|prior)\\b)[a-z-]+,? ){0,9}"?[a-z]\\d\\d[a-z]?"?(?: records?)?`,
  ),
  (text) => /\b[A-Z]\d\d[A-Z]?\b/.exec(text)?.[0],
);

/** Reads the longest field name that starts the text, and the record that it is said to be on. */
export function term({ terms, names }: Vocabulary): Parser<Term> {
  const all = [...new Set([...names, ...terms.map(({ name }) => name)])].sort((a, b) => b.length - a.length);
  const name: Parser<string> = (text) => {
    const start = text.replace(/^[ ,]*(?:the )?/i, "");
    const found = all.find((each) => restAfter(each, start) !== undefined);
    return found === undefined ? [] : [[found, restAfter(found, start) as string]];
  };
  return map(sequence(name, optional(after("on|from|(?:used )?in|of", recordMention))), ([found, record]) =>
    terms.find(
      (each) =>
        restAfter(each.name, found) === "" &&
        (record === undefined ? !each.isHidden : (each.record ?? record) === record),
    ),
  );
}

const NUMBER_WORDS = ["zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"];

export const number: Parser<string> = map(
  words(
    `(?:${NUMBER_WORDS.join("|")})(?:,? (?:"\\d+"|\\(\\d+\\)))?|"-?\\d*\\.?\\d+"|-?\\$?(?:\\d{1,3}(?:,\\d{3})+|\\d+)(?:\\.\\d+)?|\\.\\d+`,
  ),
  (text) => {
    const spelt = NUMBER_WORDS.indexOf(/^[a-z]*/i.exec(text)?.[0].toLowerCase() ?? "");
    return spelt >= 0
      ? String(spelt)
      : text
          .replace(/["$,]/g, "")
          .replace(/^(-?)0*(?=\d)/, "$1")
          .replace(/^(-?)\./, "$10.");
  },
);

const day: Parser<string> = map(words(`"?(?:\\d{8}|\\d\\d?/\\d\\d?/\\d{4})"?`), (text) => {
  const [month = "", date = "", year] = text.replaceAll('"', "").split("/");
  const digits = year === undefined ? month : `${year}${month.padStart(2, "0")}${date.padStart(2, "0")}`;
  return isDay(digits) ? `date("${digits}")` : undefined;
});

/** A code's label, such as State Subsidy in `State Subsidy, "04"`, has none of the words that would make it a clause. */
const CLAUSE_WORD =
  /\b(?:equals?|is|are|was|when|where|if|must|not|exists?|has|have|greater|less|than|unless|except|otherwise|only|record)\b|(?:Code|Flag)s?\b/;

/** Reads a code in quotes with its label, or a bare code that is all digits or one capital. */
function code({ length = Number.POSITIVE_INFINITY }: Term, vocabulary: Vocabulary): Parser<string> {
  const isName = (label: string): boolean => vocabulary.names.some((name) => restAfter(name, label) !== undefined);
  return (text) => {
    const quoted = /^ *((?:[A-Z\d][^"]{0,100}?)??)[ ,(]*"([^"]+)"(?:\)| \([A-Z][\w -]*\))?/.exec(text);
    const bare = /^ *()(\d+|[A-Z])(?= *(?:[,;]|\.?$)| (?:or|and|when|if)\b)/.exec(text);
    const [whole, label = "", spelt = ""] = bare ?? quoted ?? [];
    // American punctuation puts a comma or a stop inside the quotes.
    const value = spelt.replace(/(?<=\w)[,.]$/, "");
    const fits = bare === null || !/^\d/.test(value) ? value.length <= length : value.length === length;
    if (whole === undefined || !fits || CLAUSE_WORD.test(label) || isName(label)) return [];
    return [[value, `${spelt.endsWith(",") ? "," : ""}${text.slice(whole.length)}`]];
  };
}

const separator: Parser<unknown> = either(words("or"), (text) =>
  /^ *,/.test(text) ? [["", text.replace(/^ *,/, "")]] : [],
);
/** These words say what a code means, and ask nothing. */
const gloss: Parser<string> = (text) => {
  const match =
    /^,? (?:indicating|to indicate|meaning) (?:(?!\b(?:must|when|if|unless|otherwise)\b)[^"])*?(?=,? or [A-Z"]|\.?$)/.exec(
      text,
    );
  return match === null ? [] : [[match[0], text.slice(match[0].length)]];
};

/** Reads the codes that a text field is compared with. */
export function codes(subject: Term, vocabulary: Vocabulary): Parser<string[]> {
  const item = map(sequence(code(subject, vocabulary), optional(gloss)), ([value]) => value);
  return map(
    sequence(optional(words("either|one of(?: the following)?:?")), list(item, separator)),
    ([, values]) => values,
  );
}

/** Reads what a number or a date is compared with, and gives its expression. */
export function operand(kind: Kind, vocabulary: Vocabulary): Parser<string> {
  const field = map(term(vocabulary), (found) => (found.kind === kind ? found.expression : undefined));
  if (kind === "date") return either(field, day);
  if (kind !== "number") return kind === "text" ? field : () => [];
  const simple = either(field, number);
  const sum = map(after("the sum of", list(field, either(words("and|plus"), separator))), (parts) =>
    parts.length > 1 ? parts.join(" + ") : undefined,
  );
  const chain: Parser<string> = andThen(simple, (first) => continued(first));
  const continued = (left: string): Parser<string> =>
    either(
      andThen(sequence(words("plus|minus|\\+|-(?= )"), simple), ([sign, right]) =>
        continued(`${left} ${/plus|\+/i.test(sign) ? "+" : "-"} ${right}`),
      ),
      (text) => [[left, text]],
    );
  return either(sum, chain);
}

export function valuesOf(subject: Term, vocabulary: Vocabulary): Parser<string[]> {
  const operands = list(operand(subject.kind, vocabulary), separator);
  if (subject.kind !== "text") return operands;
  return either(
    map(codes(subject, vocabulary), (values) => values.map((value) => JSON.stringify(value))),
    operands,
  );
}
