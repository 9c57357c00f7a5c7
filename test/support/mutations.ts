import * as fc from "fast-check";

// These are the ways in which a file is damaged on its way. Texts are Latin-1, so that one character is one byte.

const index = fc.nat();
const STRAY_BYTES = ["\0", "\t", "\r", "\n", "\x1a", "\x85", "\xa0", "\xff", "\xe2\x80\x8b", ...'|,;"<>&- 0A'];

export const mutation = fc.oneof(
  fc.record({ kind: fc.constantFrom("join", "repeat", "drop"), line: index }),
  fc.record({ kind: fc.constantFrom("split", "cut", "cutFile"), line: index, column: index }),
  fc.record({ kind: fc.constant("swap"), line: index, other: index }),
  fc.record({ kind: fc.constant("insert"), line: index, column: index, bytes: fc.constantFrom(...STRAY_BYTES) }),
);

export const mutations = fc.array(mutation, { minLength: 1, maxLength: 3 });

/** The bytes of a file whose lines end in LF, after the changes. */
export function mutate(file, changes) {
  const lines = Buffer.from(file).toString("latin1").replace(/\n$/, "").split("\n");
  for (const { kind, line, column = 0, other = 0, bytes } of changes) {
    if (lines.length === 0) break;
    const at = line % lines.length;
    const text = lines[at];
    const [before, after] = [text.slice(0, column % (text.length + 1)), text.slice(column % (text.length + 1))];
    if (kind === "join") lines.splice(at, 2, text + (lines[at + 1] ?? ""));
    if (kind === "repeat") lines.splice(at, 0, text);
    if (kind === "drop") lines.splice(at, 1);
    if (kind === "split") lines.splice(at, 1, before, after);
    if (kind === "cut") lines[at] = before;
    if (kind === "cutFile") lines.splice(at, lines.length, before);
    if (kind === "insert") lines[at] = before + bytes + after;
    if (kind === "swap") [lines[at], lines[other % lines.length]] = [lines[other % lines.length], text];
  }
  return Buffer.from(`${lines.join("\n")}\n`, "latin1");
}

/** CI runs each property briefly from one seed. `WINNOW_FUZZ=20000 WINNOW_SEED=7` runs it for longer from another. */
export const fuzzing = (numRuns) => ({
  seed: Number(process.env.WINNOW_SEED ?? 1),
  numRuns: Number(process.env.WINNOW_FUZZ ?? numRuns),
});
