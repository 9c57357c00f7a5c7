import { squeezed } from "../spelling.ts";
import { unwrapped } from "./markup.ts";

/**
 * A stop before a quote ends no sentence, because scans read the comma of `Yes, "Y"` as one. Nor does a stop before words
 * that qualify the sentence, which would be a wrong rule without them.
 */
const FULL_STOP =
  /(?<=[.!]["')]?)(?<!\b(?:e\.g|i\.e|U\.S|vs|No|St)\.|^\(?\d+\.)\s+(?=[A-Z])(?!Otherwise|Except|Unless|However|(?<=valid\.\s+)Edit)/;
const HAS_VERB = /\b(?:must|is|are|cannot|equals|required|edit)\b[^.]*(?:\.\d[^.]*)*$/;
/** A line that ends with one of these words, or with a word of a name, goes on in the next. */
const GOES_ON =
  /(?:[,;:(/=<>+*-]|\b(?:the|an?|and|or|of|to|than|when|if|unless|then|equals?|is|be|as|by|for|from|with|within|in|on|that|where|same|match|exceed|plus|minus|times|between|before|after|valid|each|all|corresponding|parent|given|submitted|reported|calculated|total|[A-Z]\w*))$/;

export function goesOn(line: string): boolean {
  return GOES_ON.test(line);
}

/**
 * Parts the text of a Rules cell into sentences. Exhibits often leave out the last stop of a paragraph, so a line that
 * starts with the field's name starts a sentence too, unless the line before it is plainly unfinished.
 */
export function splitSentences(text: string, fieldName = ""): string[] {
  const lines = text.split("\n").flatMap((line) => line.trim() || []);
  const name = squeezed(fieldName);
  const paragraphs: string[][] = [];
  for (const [at, line] of lines.entries()) {
    const startsWithName = name !== "" && squeezed(lines.slice(at, at + 3).join("")).startsWith(name);
    const before = paragraphs.at(-1)?.join(" ") ?? "";
    if (at === 0 || (startsWithName && HAS_VERB.test(before) && !goesOn(before))) paragraphs.push([]);
    paragraphs.at(-1)?.push(line);
  }
  return paragraphs
    .flatMap((paragraph) => unwrapped(paragraph.join("\n")).split(FULL_STOP))
    .map((sentence) => sentence.replace(/ (?=[,.;](?: |$))/g, ""))
    .filter((sentence) => /\w/.test(sentence));
}
