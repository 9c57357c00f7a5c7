import english from "zod/v4/locales/en.js";
import { Refusal } from "../../../core/refusal.ts";
import type { LayoutDocument } from "../../../lookups/tables.ts";
import { type Arrangement, type Arrangements, arrange, placeFields } from "./arrangement.ts";
import { character, code, date, digits, type FieldType, money, quantity, whole, year } from "./field-types.ts";
import { type FieldRow, type Layout, POLICY_HEADER, PRODUCER_HEADER, usualOutputs } from "./layout.ts";
import { type FieldEntry, type LayoutFile, layoutFileSchema, type RecordEntry } from "./layout-file-schema.ts";

/** Winnow writes these; none can be sent. */
const RETURNED_TYPES: readonly string[] = ["P99Z", "I90A"];
/** Larger whole numbers are not exact in JavaScript. */
const MOST_WHOLE_DIGITS = 15;

type Refuse = (problem: string) => never;

/** The files by the year that they start in, then by name: a later one builds on the earlier. */
export function readLayoutFiles(documents: readonly LayoutDocument[]): (LayoutFile & { readonly name: string })[] {
  const files = documents.map(({ name, content }) => {
    const parsed = layoutFileSchema.safeParse(content, { error: english().localeError });
    if (!parsed.success) {
      const problems = parsed.error.issues.slice(0, 5).map(({ path, message }) => `${pathOf(path)}: ${message}`);
      throw new Refusal("bad-layout", `${name} is not a sound layout file. ${problems.join("; ")}.`);
    }
    if ((parsed.data.until ?? parsed.data.from) < parsed.data.from)
      throw new Refusal("bad-layout", `${name}: "until" is before "from".`);
    return { ...parsed.data, name };
  });
  return files.sort((a, b) => a.from - b.from);
}

function pathOf(path: readonly PropertyKey[]): string {
  return (
    path
      .map((step) => (typeof step === "number" ? `[${step}]` : `.${String(step)}`))
      .join("")
      .slice(1) || "the file"
  );
}

export function applyLayoutFiles(
  { records, settings }: Arrangements,
  documents: readonly LayoutDocument[],
  forYear: number,
): void {
  for (const file of readLayoutFiles(documents)) {
    if (forYear < file.from || forYear > (file.until ?? forYear)) continue;
    for (const entry of file.records) {
      const refuse: Refuse = (problem) => {
        throw new Refusal("bad-layout", `${file.name}, record ${entry.code}: ${problem}`);
      };
      const known = records.get(entry.code);
      if (known !== undefined && (entry.key ?? entry.parent ?? entry.amount) !== undefined)
        refuse('"key", "parent" and "amount" can be given only where a record type is first added.');
      const placed = placeEntry(known ?? arrange(newLayout(entry, refuse), forYear), entry, refuse);
      const layout = known ? placed.layout : relate(placed.layout, entry, records, refuse);
      const arrangement = { ...placed, layout, files: [...placed.files, file.name] };
      checkPlaces(arrangement, refuse);
      records.set(entry.code, arrangement);
    }
    for (const { id, ...setting } of file.rules) settings.set(id, { ...settings.get(id), ...setting, file: file.name });
  }
}

function newLayout({ code, name }: RecordEntry, refuse: Refuse): Layout {
  if (RETURNED_TYPES.includes(code)) refuse("Winnow returns records of this type; they cannot be sent.");
  const header = code.startsWith("I") ? PRODUCER_HEADER : POLICY_HEADER;
  return {
    code,
    name: name ?? refuse('a new record type needs a "name".'),
    ruleBase: 0,
    fields: { ...header, ...usualOutputs(5) },
  };
}

function idByName({ fields }: Layout, name: string): string | undefined {
  return Object.keys(fields).find((id) => fields[id]?.name.toLowerCase() === name.toLowerCase());
}

function placeEntry(arrangement: Arrangement, entry: RecordEntry, refuse: Refuse): Arrangement {
  const fields = { ...arrangement.layout.fields };
  const layout = { ...arrangement.layout, fields };
  const numbers = new Map(arrangement.numbers);
  const addedFields = [...arrangement.addedFields];
  const listed = new Set<string>();
  for (const field of entry.fields) {
    const { name, number, ...edits } = field;
    const id = idByName(layout, name) ?? `added ${name}`;
    const known = fields[id];
    if (listed.has(id)) refuse(`"${name}" is listed twice.`);
    listed.add(id);
    if (known !== undefined && known.number <= 4)
      refuse(`"${name}" is field ${known.number} of every record, and cannot be moved.`);
    if (known === undefined) {
      const names = Object.values(fields)
        .filter((row) => row.number > 4)
        .map((row) => `"${row.name}"`);
      if (field.type === undefined)
        refuse(`it has no field "${name}". Give a "type" to add one, or move one of ${names.join(", ")}.`);
      if (addedFields.some((other) => fields[other]?.number === number))
        refuse(`"${name}" would share its Rule IDs with the field first added as number ${number}.`);
      fields[id] = newRow(field, refuse);
      addedFields.push(id);
    } else if (Object.keys(edits).length > 0) {
      if (!addedFields.includes(id))
        refuse(`"${name}" is Winnow's own field, whose edits are fixed. Give only its "number" and "name".`);
      fields[id] = { ...newRow(field, refuse), number: known.number };
    }
    numbers.set(id, number);
  }
  return {
    ...arrangement,
    layout,
    numbers,
    addedFields,
    width: entry.width ?? arrangement.width,
    emptyOutputs: entry.outputs ?? arrangement.emptyOutputs,
  };
}

function newRow(field: FieldEntry, refuse: Refuse): FieldRow {
  const { number, name, required, oneOf, table, sensitive } = field;
  if (oneOf && table) refuse(`"${name}" has both "oneOf" and "table".`);
  return {
    number,
    name,
    type: typeOf(field, refuse),
    required,
    oneOf,
    sensitive,
    table: table && { code: table.code, title: table.column, columns: [table.column] },
  };
}

function typeOf({ name, type, length }: FieldEntry, refuse: Refuse): FieldType {
  if (type === "decimal" || type === "datetime") return refuse(`type "${type}" is not supported.`);
  if (type === "date") return date;
  if (type === "year") return year;
  if (type === undefined) return refuse(`"${name}" needs a "type".`);
  if (length === undefined) return refuse(`"${name}" needs a "length".`);
  if (type === "whole" && length > MOST_WHOLE_DIGITS) refuse(`"${name}" is too long for type "whole"; use "quantity".`);
  if (type === "money")
    return length > 3 ? money(length, length - 3) : refuse(`"${name}" is too short for an amount with cents.`);
  return { character, code, digits, whole, quantity }[type](length);
}

/** Gives a new record type its key, parent and amount. */
function relate(layout: Layout, entry: RecordEntry, records: Arrangements["records"], refuse: Refuse): Layout {
  const fields = { ...layout.fields };
  const named = (role: string, name: string | number): string => {
    const id = idByName(layout, `${name}`);
    const row = id === undefined ? undefined : fields[id];
    if (id === undefined || row === undefined || row.output)
      return refuse(`its ${role} is "${name}", which is not among its fields.`);
    if (row.sensitive) refuse(`its ${role}, "${name}", appears in findings and so cannot be sensitive.`);
    return id;
  };
  const keyField = entry.key === undefined ? undefined : named("key", entry.key);
  if (keyField !== undefined) fields[keyField] = { ...(fields[keyField] as FieldRow), required: true };
  if (entry.amount !== undefined && entry.fields.find(({ name }) => name === entry.amount)?.type !== "money")
    refuse(`its amount, "${entry.amount}", must be one of its fields of type "money".`);

  // Every record already needs its P10 or I60.
  const parent = ["P10", "I60"].includes(entry.parent?.record ?? "") ? undefined : entry.parent;
  if (entry.parent && entry.parent.record[0] !== entry.code[0])
    refuse("a P record's parent is a P record, and an I record's an I record.");
  if (parent && (parent.record === "P49" || records.get(parent.record)?.layout.identity === undefined))
    refuse(`its parent, ${parent.record}, must be a stored record type with a key, built in or added before it.`);
  return {
    ...layout,
    fields,
    identity: keyField === undefined ? undefined : { field: keyField, unique: "policy" },
    parent: parent && { record: parent.record, field: named("parent field", parent.field) },
    amount: entry.amount === undefined ? undefined : named("amount", entry.amount),
  };
}

function checkPlaces(arrangement: Arrangement, refuse: Refuse): void {
  const { numbers, width } = placeFields(arrangement);
  const holders = new Map<number, string>(arrangement.emptyOutputs.map((number) => [number, 'one of "outputs"']));
  for (const [id, number] of numbers) {
    const name = `"${arrangement.layout.fields[id]?.name}"`;
    if (number < 1) refuse(`a "width" of ${width} leaves no room for the output fields.`);
    if (holders.has(number))
      refuse(`field ${number} is both ${holders.get(number)} and ${name}. Move one, or raise "width".`);
    holders.set(number, name);
  }
  for (const [number, name] of holders)
    if (number > width) refuse(`${name} is field ${number}, past the "width" of ${width}.`);
}
