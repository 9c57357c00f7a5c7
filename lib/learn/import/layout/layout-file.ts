import { Refusal } from "../../../core/refusal.ts";
import type { LayoutFile, RecordEntry } from "../../../formats/pass/layouts/layout-file-schema.ts";
import { clip } from "../../../values/words.ts";
import type { Doubt } from "../exhibit.ts";
import type { Draft, DraftSentence } from "./draft.ts";
import { LONGEST_SENTENCE } from "./outcomes.ts";

/** Throws a `Refusal` if Winnow would not load a layout file with this entry. */
export type CheckEntry = (entry: RecordEntry) => Promise<void>;

/**
 * Returns the draft without the rules that the loader refuses, such as one that reads a sensitive field. Their
 * sentences become not checked, each with a doubt. So the file that is written always loads.
 */
export async function withoutRefusedRules(draft: Draft, check: CheckEntry): Promise<Draft> {
  if ((await refusalOf(check, finishedEntry(draft))) === undefined) return draft;
  await check(draft.entry);
  const sound: DraftSentence[] = [];
  const refusals = new Map<DraftSentence, string>();
  const tryAll = async (sentences: readonly DraftSentence[]): Promise<void> => {
    const refusal = await refusalOf(check, withRules(draft.entry, [...sound, ...sentences]));
    const half = sentences.length >> 1;
    if (refusal === undefined) sound.push(...sentences);
    else if (half === 0) refusals.set(sentences[0] as DraftSentence, refusal);
    else {
      await tryAll(sentences.slice(0, half));
      await tryAll(sentences.slice(half));
    }
  };
  await tryAll(draft.sentences.filter(({ add }) => add !== undefined));
  const doubts = [...refusals].map(
    ([{ field, text }, cause]): Doubt => ({
      field,
      text: `This sentence was understood, but a layout file cannot hold its rule: ${text} (${cause})`,
    }),
  );
  const reduced: Draft = {
    ...draft,
    sentences: draft.sentences.map((each) =>
      refusals.has(each) ? { field: each.field, text: each.text, status: "not-checked" } : each,
    ),
    doubts: [...draft.doubts, ...doubts],
  };
  await check(finishedEntry(reduced));
  return reduced;
}

async function refusalOf(check: CheckEntry, entry: RecordEntry): Promise<string | undefined> {
  try {
    await check(entry);
    return undefined;
  } catch (error) {
    if (error instanceof Refusal) return error.message;
    throw error;
  }
}

function withRules(base: RecordEntry, sentences: readonly DraftSentence[]): RecordEntry {
  const entry = structuredClone(base);
  for (const { add } of sentences) add?.(entry);
  return entry;
}

/** The draft's entry with its rules, and with all that batches must report as not checked. */
export function finishedEntry({ entry: base, sentences, doubts }: Draft): RecordEntry {
  const entry = withRules(base, sentences);
  const unchecked = [
    ...sentences.filter(({ status }) => status === "not-checked" || status === "partly-checked"),
    ...doubts.filter(({ hidesRule }) => hidesRule),
  ];
  for (const { field, text } of unchecked) {
    const holder = entry.fields.find(({ number }) => number === field) ?? entry;
    holder.notChecked = [...new Set([...(holder.notChecked ?? []), clip(text, LONGEST_SENTENCE)])];
  }
  return entry;
}

/** Writes a field or a rule to a line, so that the file can be read beside the exhibit. */
export function layoutText(file: Omit<LayoutFile, "rules">): string {
  const inline = (value: unknown): string => JSON.stringify(value, null, 1).replace(/\n */g, " ");
  const write = (value: unknown, depth: number): string => {
    if (typeof value !== "object" || value === null) return JSON.stringify(value);
    const isList = Array.isArray(value);
    if (depth > 3 || (depth === 3 && !isList)) return inline(value);
    const indent = "  ".repeat(depth);
    const items = Object.entries(value).map(
      ([key, item]) => `${indent}  ${isList ? "" : `"${key}": `}${write(item, depth + 1)}`,
    );
    return `${isList ? "[" : "{"}\n${items.join(",\n")}\n${indent}${isList ? "]" : "}"}`;
  };
  return `${write(file, 0)}\n`;
}
