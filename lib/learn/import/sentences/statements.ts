import { allOf, condition, EMPTY, empty, isAmong, ordering, PRESENT, present } from "./conditions.ts";
import { after, andThen, either, list, map, optional, type Parser, readWhole, sequence, words } from "./parser.ts";
import { codes, number, type Term, term, type Vocabulary, valuesOf } from "./terms.ts";

/** One thing that a sentence asks of a field. */
export type Demand =
  | { readonly kind: "required" }
  | { readonly kind: "one-of"; readonly values: readonly string[] }
  | { readonly kind: "table"; readonly code: string; readonly title: string }
  | { readonly kind: "rule"; readonly when?: string; readonly holds: string };

export interface Statement {
  readonly subject: Term;
  /** This is empty if the sentence asks nothing that the field's type does not. */
  readonly demands: readonly Demand[];
  /** The sentence asks more than these demands. */
  readonly isPartial?: boolean;
}

/** What follows the subject. `holds` judges an empty field too if `judgesEmpty` is set, and is otherwise skipped for one. */
interface Predicate {
  readonly holds?: string;
  readonly judgesEmpty?: boolean;
  /** Under a condition, the field must have one of the values that are named, and so cannot be empty. */
  readonly namesValues?: boolean;
  /** A layout has a key for this demand, which serves where there is no condition. */
  readonly plain?: Demand;
}

const MUST = "must|shall";
const MUST_NOT = "must not|shall not|cannot|can not|may not";
/** The search for a reading can be long, and a sentence longer than this is never one of the common kinds. */
const LONGEST_SENTENCE = 1500;

/**
 * Reads a sentence as demands on one field, which is `own` if the sentence names none. It returns undefined unless it
 * understands every word, since a rule with one clause left out would reject good records.
 */
export function readStatement(sentence: string, own: Term | undefined, vocabulary: Vocabulary): Statement | undefined {
  if (sentence.length > LONGEST_SENTENCE) return undefined;
  const named = map(term(vocabulary), (found) => (found.field === undefined ? undefined : found));
  const subject = either(named, (text) => (own === undefined ? [] : [[own, text]]));
  const when = condition(vocabulary);
  const conditionFirst = andThen(after("when|if", when), (test) =>
    andThen(after("(?:then)?", subject), (field) => underCondition(field, vocabulary, (text) => [[test, text]])),
  );
  const subjectFirst = andThen(subject, (field) =>
    either(
      unconditional(field, vocabulary),
      underCondition(field, vocabulary, after("when|if|where", when)),
      withException(field, vocabulary, when),
      choicesOnly(field, vocabulary),
    ),
  );
  return readWhole(either(conditionFirst, subjectFirst), sentence);
}

/** After "and" or "otherwise", a predicate may leave out its "must" or "must be". */
function shortened(asked: Parser<Predicate>): Parser<Predicate> {
  const completed =
    (start: string): Parser<Predicate> =>
    (text) =>
      asked(`${start} ${text.replace(/^[ ,]*/, "").replace(/^equals\b/, "equal")}`);
  return either(asked, completed("must be"), completed("must"));
}

function unconditional(subject: Term, vocabulary: Vocabulary): Parser<Statement> {
  const asked = predicate(subject, vocabulary);
  const and = words(";? ?and|;");
  const further = optional(andThen(and, () => list(shortened(asked), and)));
  const all = map(sequence(asked, further), ([first, others = []]) => [first, ...others]);
  return map(all, (predicates) => ({
    subject,
    demands: predicates.flatMap((each) => each.plain ?? ruleOf(subject, each)),
  }));
}

function underCondition(subject: Term, vocabulary: Vocabulary, when: Parser<string>): Parser<Statement> {
  const asked = predicate(subject, vocabulary);
  const other = andThen(otherwise(subject, vocabulary), () => shortened(asked));
  return map(sequence(asked, when, optional(other)), ([first, test, second]) =>
    first.plain?.kind === "table" || second?.plain?.kind === "table"
      ? undefined
      : {
          subject,
          demands: [...ruleOf(subject, first, test), ...(second ? ruleOf(subject, second, `!(${test})`) : [])],
        },
  );
}

function otherwise(subject: Term, vocabulary: Vocabulary): Parser<unknown> {
  const again = map(term(vocabulary), ({ expression }) => expression === subject.expression || undefined);
  return sequence(words("[;-]? ?(?:otherwise|else)(?: it)?"), optional(again));
}

function withException(subject: Term, vocabulary: Vocabulary, when: Parser<string>): Parser<Statement> {
  const excepted = map(sequence(predicate(subject, vocabulary), after("unless|except when", when)), ([asked, test]) =>
    asked.holds === undefined ? undefined : ruleOf(subject, asked, `!(${test})`),
  );
  const allowed = `(?:is|can|may) only (?:be )?(?:allowed|${PRESENT}) (?:when|if)|is allowed only (?:when|if)`;
  const only = map(after(allowed, when), (test): Demand[] => [
    { kind: "rule", when: `!(${test})`, holds: empty(subject) },
  ]);
  return map(either(excepted, only), (demands) => ({ subject, demands }));
}

/** In `must equal "Y" if there is a Settlement, otherwise empty`, the values can be checked though the condition cannot. */
function choicesOnly(subject: Term, vocabulary: Vocabulary): Parser<Statement> {
  if (subject.kind !== "text") return () => [];
  const values = codes(subject, vocabulary);
  const unknownCondition = words("(?:when|if) (?:(?!otherwise|must).)+otherwise(?: must)?(?: be| equals?)?");
  const others = either(
    map(words(EMPTY), (): string[] => []),
    after("", values),
  );
  return map(sequence(after(`(?:${MUST}) (?:be|equal)`, values), unknownCondition, others), ([first, , second]) => ({
    subject,
    demands: [{ kind: "one-of", values: [...first, ...second] }],
    isPartial: true,
  }));
}

function ruleOf(subject: Term, { holds, judgesEmpty, namesValues }: Predicate, test?: string): Demand[] {
  if (holds === undefined) return [];
  if (namesValues && test !== undefined)
    return [{ kind: "rule", when: test, holds: subject.kind === "text" ? holds : allOf([present(subject), holds]) }];
  const when = allOf([...(test === undefined ? [] : [test]), ...(judgesEmpty ? [] : [present(subject)])]);
  return [{ kind: "rule", ...(when !== "" && { when }), holds }];
}

function predicate(subject: Term, vocabulary: Vocabulary): Parser<Predicate> {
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
    saying(kind === "date" ? `(?:${MUST}) be (?:a valid date|valid(?!.? edit))` : "(?!)", {}),
    saying(kind === "number" ? `(?:${MUST}) be numeric` : "(?!)", {}),
    lookUp,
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
  return [[{ plain: { kind: "table", code, title: title.trim() } }, text.slice(whole.length)]];
};
