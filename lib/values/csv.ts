/** This is a quick first test, which most cells do not match. */
const NEEDS_DEFUSING = /^[\s=+\-@\uFF1D\uFF0B\uFF0D\uFF20]|[;\p{Cc}]/u;
/** These characters start a formula, also after spaces and in the full-width forms that some spreadsheets accept. */
const FORMULA = /^\s*[=+\-@\uFF1D\uFF0B\uFF0D\uFF20]/;
/** Where the list separator is a semicolon, a spreadsheet starts a cell after each one, whatever our quotes say. */
const FORMULA_AFTER_SEMICOLON = /;(?=[\s"]*[=+\-@\uFF1D\uFF0B\uFF0D\uFF20])/g;
const NEGATIVE_NUMBER = /^-(?:\d+\.?\d*|\.\d+)$/;
const CONTROL = /\p{Cc}/gu;

/** Returns a cell that a spreadsheet shows and never runs. A negative amount stays a number. */
export function csvCell(value: string | undefined): string {
  if (value === undefined) return "";
  if (!NEEDS_DEFUSING.test(value) || NEGATIVE_NUMBER.test(value)) return quoted(value);
  let text = value.replace(CONTROL, "\uFFFD").replace(FORMULA_AFTER_SEMICOLON, ";'");
  if (FORMULA.test(text)) text = `'${text}`;
  return quoted(text);
}

function quoted(text: string): string {
  if (text.includes('"')) return `"${text.replaceAll('"', '""')}"`;
  return text.includes(",") || text.includes(";") ? `"${text}"` : text;
}

/** Returns a row of CSV, with its line end. */
export function csvRow(cells: readonly (string | number | null | undefined)[]): string {
  return `${cells.map((cell) => csvCell(`${cell ?? ""}`)).join(",")}\r\n`;
}
