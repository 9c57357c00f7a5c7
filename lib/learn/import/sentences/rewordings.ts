import { EMPTY, PRESENT } from "./conditions.ts";

const rewording = (pattern: string, plain: string): readonly [RegExp, string] => [new RegExp(pattern, "gi"), plain];
const IF_SENT = `(?:when|if) (?:it is )?(?:${PRESENT})`;
/** This looks ahead to see that a sentence has no other condition, and does not ask for a field to be filled or empty. */
const ONLY_ABOUT_VALUE = `(?!.*\\b(?:required|exist|unless|otherwise|be (?:${PRESENT}|${EMPTY})|(?:when|if)\\b.*\\b(?:when|if))\\b)`;

/** Each of these says the same thing in the words that the grammar has. */
const REWORDINGS = [
  // A rule about a value passes an empty field in any case, so "if submitted" adds nothing to it.
  rewording(`^${ONLY_ABOUT_VALUE}${IF_SENT},? `, ""),
  rewording(`^${ONLY_ABOUT_VALUE}(.*?),? ${IF_SENT}(?=[,;.]|$),?`, "$1"),
  rewording(`must be (?:${EMPTY}) or valid`, "must be valid"),
  rewording(`must be (?:${EMPTY}) or (?:equal )?([^;]*")(?=\\.?$)`, "must be $1 or empty"),
  // A date's type sees to its being valid.
  rewording("(?<=a valid date) in the format (?:CC|YY)YYMMDD", ""),
  rewording("must be a valid date,? and (?=is |must |cannot )", ""),
  rewording("(?<=must be )a valid date,? (?:and )?(?=less|greater|on or|before|after|prior)", ""),
  rewording("in the future|a future date", "after the Batch Received Date"),
  rewording("(?<=be )a (positive|negative) (?:number|value|amount)", "$1"),
  rewording("(?<=be |is )(zero|[\\d.]+) or (?:greater|more)(?! than)", "at least $1"),
  rewording("(?<=be |is )(zero|[\\d.]+) or less(?! than)", "at most $1"),
  rewording("(?:in the range(?: of)?|from) (-?[\\d.,]+) (?:to|through) (?=-?[\\d.])", "between $1 and "),
  rewording(`,? and must be (${EMPTY}) otherwise`, "; otherwise $1"),
  rewording("\\. (?=Otherwise|Edit(?:ed)? with)", "; "),
  rewording("\\. (?=Except when|Unless)", " "),
];

export function reworded(sentence: string): string {
  return REWORDINGS.reduce((text, [pattern, plain]) => text.replace(pattern, plain), sentence);
}
