import { allOf, condition, EMPTY, empty, havingValues, PRESENT, present } from "./conditions.ts";
import { after, andThen, either, list, map, optional, type Parser, readWhole, sequence, words } from "./parser.ts";
import { type Demand, MUST, type Predicate, predicate } from "./predicates.ts";
import { reworded } from "./rewordings.ts";
import { codes, type Term, term, type Vocabulary } from "./terms.ts";

export interface Statement {
  readonly subject: Term;
  /** This is empty if the sentence asks nothing that the field's type does not. */
  readonly demands: readonly Demand[];
  /** The sentence asks more than these demands. */
  readonly isPartial?: boolean;
}

/** The search for a reading can be long, and a sentence longer than this is never one of the common kinds. */
const LONGEST_SENTENCE = 3000;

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
      underCondition(field, vocabulary, either(after("when|if|where", when), after("for", havingValues(vocabulary)))),
      withException(field, vocabulary, when),
      choicesOnly(field, vocabulary),
    ),
  );
  return readWhole(either(conditionFirst, subjectFirst), reworded(sentence));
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
    first.refusesCondition || second?.refusesCondition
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
