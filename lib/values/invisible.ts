const INVISIBLE = /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}\p{Default_Ignorable_Code_Point}]|(?! )\p{Zs}/u;

/** The first character that cannot be seen, with its place in the text from 0. */
export function findInvisible(text: string): { at: number; codePoint: string } | undefined {
  const found = INVISIBLE.exec(text);
  if (found === null) return undefined;
  const hex = (found[0].codePointAt(0) ?? 0).toString(16).toUpperCase();
  return { at: found.index, codePoint: `U+${hex.padStart(4, "0")}` };
}

const UNSEEN = /[\p{Cf}\p{Default_Ignorable_Code_Point}]/gu;

/** Drops the characters that take no room, and turns odd spaces into plain ones. Control characters stay. */
export function withoutInvisible(text: string): string {
  return INVISIBLE.test(text) ? text.replace(UNSEEN, "").replace(/\p{Zs}/gu, " ") : text;
}
