import type { Finding } from "../../edits/finding.ts";
import { isNullMark } from "../../edits/null-mark.ts";
import { withSentence } from "./check.ts";

const INVISIBLE = /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]|(?! )\p{Zs}/u;

/** The first character that cannot be seen, with its place in the text from 0. */
export function findInvisible(text: string): { at: number; codePoint: string } | undefined {
  const found = INVISIBLE.exec(text);
  if (found === null) return undefined;
  const hex = (found[0].codePointAt(0) ?? 0).toString(16).toUpperCase();
  return { at: found.index, codePoint: `U+${hex.padStart(4, "0")}` };
}

/** Says so if the value that a finding received is a database's mark for no value. `none` is how the format writes none. */
export function withNullMark(finding: Finding, none: string): Finding {
  const received = finding.received?.trim() ?? "";
  if (!isNullMark(received)) return finding;
  return withSentence(finding, `${received} is a database's mark for no value. Where there is none, ${none}.`);
}
