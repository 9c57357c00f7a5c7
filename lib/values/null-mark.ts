const NULL_MARK = /^(?:NULL|\(null\)|<null>|\\N|#N\/A)$/i;

/** Whether a value is what a database or a spreadsheet prints where it has none. */
export function isNullMark(value: string): boolean {
  return value.length <= 6 && "Nn(<\\#".includes(value.charAt(0)) && NULL_MARK.test(value);
}
