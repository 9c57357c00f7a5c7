import type { Doubt, ExhibitField } from "../exhibit.ts";
import { isMisspelling, squeezed } from "../spelling.ts";
import { countOf, dataTypeOf } from "./cells.ts";
import type { FieldCells } from "./entry.ts";
import { splitSentences } from "./sentences.ts";

/** Layout files number fields up to this. */
const MOST_FIELDS = 999;

/** Turns an exhibit's rows into its fields, in order, and adds a doubt for all that it mends or cannot read. */
export function readFields(rows: readonly FieldCells[], doubts: Doubt[]): ExhibitField[] {
  const numbered = numberRows(rows, doubts);
  const names = new Set(numbered.map(([, { name }]) => squeezed(name)));
  return numbered.map(([number, row]) =>
    fieldOf(number, row, names, (text) => doubts.push({ field: number, line: row.line, text })),
  );
}

/** A number is mended only where the rows on both sides leave one choice. Of two rows with one number, the first stands. */
function numberRows(rows: readonly FieldCells[], doubts: Doubt[]): [number, FieldCells][] {
  const numbered = new Map<number, FieldCells>();
  let last = 0;
  for (const [index, row] of rows.entries()) {
    const { line, name } = row;
    const read = countOf(row.number);
    const following = rows[index + 1];
    const isBetween = following === undefined ? read === undefined : countOf(following.number) === last + 2;
    const number = isBetween && !numbered.has(last + 1) ? last + 1 : read;
    if (number === undefined || number > MOST_FIELDS) {
      doubts.push({ line, text: `The row of "${name}" has no field number that can be read, and was left out.` });
      continue;
    }
    if (String(number) !== row.number.replace(/^0+|[.,]0*$/g, ""))
      doubts.push({ field: number, line, text: `The field number reads "${row.number}", and was taken as ${number}.` });
    const first = numbered.get(number);
    if (first !== undefined && squeezed(first.name) !== squeezed(name)) {
      const text = `A second row has this number, and reads "${name}", ${row.type} ${row.length}. The first row was kept, with the rules of both.`;
      doubts.push({ field: number, line, text });
    }
    numbered.set(number, first === undefined ? row : { ...first, rules: `${first.rules}\n${row.rules}` });
    last = number;
  }
  return [...numbered].sort(([a], [b]) => a - b);
}

function fieldOf(
  number: number,
  row: FieldCells,
  names: ReadonlySet<string>,
  doubt: (text: string) => void,
): ExhibitField {
  const { line, output, format, businessKey, required } = row;
  const subject = /^((?:[A-Z\d][\w/-]*\s+)+)(?:must|is|cannot)\b/.exec(row.rules)?.[1]?.replace(/\s+/g, " ").trim();
  const isOther = subject === undefined || names.has(squeezed(subject));
  let name = row.name.replaceAll("|", " ").trim();
  if (name === "" || (row.isCut && !isOther && squeezed(subject).startsWith(squeezed(name).slice(0, 6)))) {
    name = isOther ? `Field ${number}` : subject;
    doubt(`The name reads "${row.name}", and was taken as "${name}".`);
  }
  const alias = !isOther && subject !== name && isMisspelling(name, subject) ? subject : undefined;
  if (alias !== undefined) doubt(`The name reads "${name}", but the field's rules call it "${alias}".`);

  const type = dataTypeOf(row.type);
  if (type === undefined) doubt(`The data type reads "${row.type}", which is not a type that Winnow knows.`);
  const length = countOf(row.length);
  if (length === undefined) doubt(`The length reads "${row.length}", which is not a number.`);
  else if (/[a-z]/i.test(row.length)) doubt(`The length reads "${row.length}", and was taken as ${length}.`);
  const sentences = splitSentences(row.rules, alias ?? name);
  return { line, number, name, alias, type, length, format, output, businessKey, required, sentences };
}
