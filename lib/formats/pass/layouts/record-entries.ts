import { type Arrangement, type Arrangements, arrange, placeFields } from "./arrangement.ts";
import { decimalsOf, newRow, type Refuse, restatedRow } from "./field-entries.ts";
import { key } from "./field-types.ts";
import { LAYOUTS } from "./index.ts";
import {
  AIP_HEADER,
  batchOutputs,
  type FieldRow,
  type Layout,
  POLICY_HEADER,
  PRODUCER_HEADER,
  required,
  field as row,
  usualOutputs,
} from "./layout.ts";
import type { FieldEntry, FieldReference, RecordEntry } from "./layout-file-schema.ts";
import { deletedWith } from "./p48.ts";

/* These apply a layout file's entry for one record type to what was known of that type. */

/** Winnow writes these record types, and a submitter cannot send them. */
export const RETURNED_TYPES: readonly string[] = ["P99Z", "I90A"];

export interface EntryContext {
  readonly file: string;
  readonly year: number;
  readonly records: Arrangements["records"];
  readonly refuse: Refuse;
}

export interface AppliedEntry {
  readonly arrangement: Arrangement;
  /** This maps each of the entry's fields to its ID. */
  readonly ids: ReadonlyMap<FieldEntry, string>;
}

export function applyEntry(entry: RecordEntry, context: EntryContext): AppliedEntry {
  const { file, refuse } = context;
  const start = startOf(entry, context);
  const isNew = start.added && start.files.length === 0;
  const ids = matchFields(start, entry, refuse);
  const placed = leaveUnplaced(place(start, entry, ids, refuse), entry, ids, context);
  if (!isNew) checkRestated(placed, entry, refuse);
  const arrangement = {
    ...placed,
    layout: isNew ? relate(placed, entry, context) : placed.layout,
    width: entry.width ?? (entry.complete ? placeFields(placed).width : placed.width),
    files: [...placed.files, file],
  };
  checkStructure(arrangement, refuse);
  checkPlaces(arrangement, refuse);
  return { arrangement, ids };
}

/** Returns the arrangement that the entry builds on. An entry that is `complete` ignores earlier files. */
function startOf(entry: RecordEntry, { records, year, refuse }: EntryContext): Arrangement {
  const known = records.get(entry.code);
  const replaces = known?.layout.replaceable && entry.name !== undefined && !entry.complete && !entry.standalone;
  if (known !== undefined && !entry.complete && !(replaces && known.files.length === 0)) return known;
  const builtIn = entry.complete ? LAYOUTS.find(({ code }) => code === entry.code) : undefined;
  if (builtIn !== undefined) return arrange(builtIn, year);

  const { code, name = known?.layout.name, standalone } = entry;
  if (RETURNED_TYPES.includes(code)) refuse("Winnow returns records of this type; they cannot be sent.");
  if (standalone && code.startsWith("I")) refuse('an I record belongs to a producer, and cannot be "standalone".');
  const ownHeader = { ...AIP_HEADER, ownKey: row(4, "Key", key, required) };
  const header = standalone ? ownHeader : code.startsWith("I") ? PRODUCER_HEADER : POLICY_HEADER;
  const layout: Layout = {
    code,
    name: name ?? refuse('a new record type needs a "name".'),
    ruleBase: 0,
    standalone: standalone || undefined,
    fields: { ...header, ...usualOutputs(5) },
  };
  return { ...arrange(layout, year), added: true };
}

function idsByName({ fields }: Layout, name: string): string[] {
  return Object.keys(fields).filter((id) => fields[id]?.name.toLowerCase() === name.toLowerCase());
}

/** Returns the ID of the field that is sent under this name or number. */
export function sentField(arrangement: Arrangement, reference: FieldReference, role: string, refuse: Refuse): string {
  const ids = fieldsCalled(arrangement, reference).filter((id) => !arrangement.layout.fields[id]?.output);
  if (ids.length > 1) refuse(`its ${role} is "${reference}", the name of several fields. Give the number instead.`);
  return ids[0] ?? refuse(`its ${role} is "${reference}", which is not among its fields.`);
}

export function fieldsCalled({ layout, numbers }: Arrangement, reference: FieldReference): string[] {
  if (typeof reference === "number") return [...numbers].flatMap(([id, number]) => (number === reference ? id : []));
  const ids = idsByName(layout, reference);
  return ids.some((id) => numbers.has(id)) ? ids.filter((id) => numbers.has(id)) : ids;
}

/** Decides which field each entry means: one that is known, or a new one. The surest matches are made first. */
function matchFields({ layout, numbers }: Arrangement, entry: RecordEntry, refuse: Refuse): Map<FieldEntry, string> {
  const ids = new Map<FieldEntry, string>();
  const taken = new Set<string>();
  const match = (candidates: (field: FieldEntry) => readonly string[]): void => {
    for (const field of entry.fields) {
      const id = ids.has(field) ? undefined : candidates(field).find((each) => !taken.has(each));
      if (id === undefined) continue;
      ids.set(field, id);
      taken.add(id);
    }
  };
  const isOpening = (id: string): boolean => (numbers.get(id) ?? 5) <= 4;
  const named = ({ name, was = name, output }: FieldEntry): string[] =>
    idsByName(layout, was).filter((id) => output === undefined || output === (layout.fields[id]?.output ?? false));
  const later = (field: FieldEntry): string[] => named(field).filter((id) => !isOpening(id));

  for (const field of entry.fields) {
    const [opening] = named(field).filter(isOpening);
    if (field.number <= 4 && (later(field).length > 0 || field.output) && opening === undefined)
      refuse(`"${field.name}" must be field 5 or more: fields 1 to 4 cannot move.`);
    if (opening !== undefined && numbers.get(opening) !== field.number && (field.number <= 4 || !field.type))
      if (later(field).length === 0)
        refuse(`"${field.name}" is field ${numbers.get(opening)} of every record, and cannot be moved.`);
  }
  match(({ number }) => [...numbers.keys()].filter((id) => number <= 4 && numbers.get(id) === number));
  match((field) => (field.was === undefined ? [] : later(field)));
  match((field) => later(field).filter((id) => numbers.get(id) === field.number));
  match(later);

  for (const field of entry.fields) {
    if (ids.has(field)) continue;
    const { name, was, number, type, output } = field;
    if (number <= 4 || (later(field).length > 0 && (was !== undefined || !(type || output))))
      refuse(`"${was ?? name}" is listed twice.`);
    if (was !== undefined || !(type || output)) {
      const names = Object.values(layout.fields).flatMap((each) => (each.number > 4 ? `"${each.name}"` : []));
      refuse(`it has no field "${was ?? name}". Give a "type" to add one, or move one of ${names.join(", ")}.`);
    }
    const isRepeated = taken.has(`added ${name}`) || `added ${name}` in layout.fields;
    match((each) => (each !== field ? [] : [isRepeated ? `added ${name} ${number}` : `added ${name}`]));
    if (!ids.has(field)) refuse(`"${name}" is listed twice.`);
  }
  return ids;
}

function place(start: Arrangement, entry: RecordEntry, ids: AppliedEntry["ids"], refuse: Refuse): Arrangement {
  const fields = { ...start.layout.fields };
  const numbers = new Map(start.numbers);
  const unplaced = new Map(start.unplaced);
  const addedFields = [...start.addedFields];
  for (const field of entry.fields) {
    const id = ids.get(field) as string;
    const known = fields[id];
    if (known === undefined) {
      if (addedFields.some((other) => fields[other]?.number === field.number))
        refuse(`"${field.name}" would share its Rule IDs with the field first added as number ${field.number}.`);
      fields[id] = newRow(field, refuse);
      addedFields.push(id);
    } else if (field.number <= 3) {
      // The reader and the ledger depend on the form of these.
    } else if (addedFields.includes(id) && field.type !== undefined && !structureOf(start.layout).includes(id)) {
      fields[id] = { ...newRow(field, refuse), number: known.number };
    } else {
      fields[id] = restatedRow(known, field, start.layout.exhibit !== undefined, refuse);
    }
    numbers.set(id, field.number);
    unplaced.delete(id);
  }
  const layout = { ...start.layout, fields };
  return { ...start, layout, numbers, unplaced, addedFields, emptyOutputs: entry.outputs ?? start.emptyOutputs };
}

/** Returns the IDs of the fields that tie a record to others, or whose dollars count. */
function structureOf({ identity, parent, amount, claimNumber }: Layout): (string | undefined)[] {
  return [identity?.field, parent?.field, amount, claimNumber];
}

function leaveUnplaced(
  arrangement: Arrangement,
  entry: RecordEntry,
  ids: AppliedEntry["ids"],
  { file, refuse }: EntryContext,
): Arrangement {
  const { layout } = arrangement;
  const numbers = new Map(arrangement.numbers);
  const unplaced = new Map(arrangement.unplaced);
  const listed = new Set(ids.values());
  const remove = (id: string, isDropped: boolean): void => {
    numbers.delete(id);
    unplaced.set(id, { file, isDropped });
  };
  if (entry.complete) {
    const listsOutputs = [...listed].some((id) => layout.fields[id]?.output);
    for (const [id, { output }] of Object.entries(layout.fields)) {
      const isGone = output ? listsOutputs && !(id in batchOutputs(0)) : (numbers.get(id) ?? 0) > 4;
      if (isGone && !listed.has(id)) remove(id, true);
    }
  }
  for (const list of ["unplaced", "dropped"] as const)
    for (const name of entry[list] ?? []) {
      const named = idsByName(layout, name);
      if (named.length === 0) refuse(`"${list}" has "${name}", which is not among its fields.`);
      const id = named.find((each) => !listed.has(each)) ?? refuse(`"${name}" is both placed and ${list}.`);
      if ((numbers.get(id) ?? 5) <= 4 || id in batchOutputs(0)) refuse(`every record has "${name}".`);
      remove(id, list === "dropped");
    }
  return { ...arrangement, numbers, unplaced };
}

/** A record type that is already known keeps its relations, which an entry may repeat. */
function checkRestated(arrangement: Arrangement, entry: RecordEntry, refuse: Refuse): void {
  const { layout } = arrangement;
  const differs = (reference: FieldReference | undefined, role: string, known: string | undefined): boolean =>
    reference !== undefined && sentField(arrangement, reference, role, refuse) !== known;
  const isKnownParent = ({ record, field }: NonNullable<RecordEntry["parent"]>): boolean => {
    if (record === "P10" || record === "I60") return !layout.standalone;
    const id = sentField(arrangement, field, "parent field", refuse);
    return (layout.parent?.field === id ? layout.parent.record : layout.links?.[id]) === record;
  };
  const changes = {
    key: differs(entry.key, "key", layout.identity?.field),
    amount: differs(entry.amount, "amount", layout.amount),
    claimNumber: differs(entry.claimNumber, "claim number", layout.claimNumber),
    parent: entry.parent !== undefined && !isKnownParent(entry.parent),
    standalone: entry.standalone !== undefined && entry.standalone !== (layout.standalone ?? false),
  };
  for (const [name, isChanged] of Object.entries(changes))
    if (isChanged) refuse(`"${name}" is set where a record type is first added, and cannot be changed.`);
}

/** Gives a new record type its key, parent, amount and claim. */
function relate(arrangement: Arrangement, entry: RecordEntry, { records, refuse }: EntryContext): Layout {
  const { layout } = arrangement;
  const fields = { ...layout.fields };
  const named = (role: string, reference: FieldReference | undefined): string | undefined =>
    reference === undefined ? undefined : sentField(arrangement, reference, role, refuse);
  const readAs = (id: string, value: "cents" | "number"): void => {
    const known = fields[id] as FieldRow;
    fields[id] = { ...known, type: known.type.readAs(value) };
  };

  const keyField = named("key", entry.key ?? (layout.standalone && !entry.parent ? 4 : undefined));
  if (keyField !== undefined) fields[keyField] = { ...(fields[keyField] as FieldRow), required: true };
  const amount = named("amount", entry.amount);
  if (amount !== undefined) {
    const { type } = fields[amount] as FieldRow;
    if (type.kind !== "number" || decimalsOf(type) > 2)
      refuse(`its amount, "${entry.amount}", must be of type "money", or a number with at most two decimals.`);
    readAs(amount, "cents");
  }
  const claimNumber = named("claim number", entry.claimNumber);
  if (claimNumber !== undefined) {
    const { type } = fields[claimNumber] as FieldRow;
    if (keyField === undefined || amount === undefined || layout.standalone || layout.code.startsWith("I"))
      refuse('an indemnity belongs to a policy, and needs a "key" and an "amount".');
    if (
      claimNumber === amount ||
      decimalsOf(type) > 0 ||
      type.description.format?.signed ||
      type.description.length > 15
    )
      refuse(`its claim number, "${entry.claimNumber}", must be a field of type "whole".`);
    readAs(claimNumber, "number");
  }

  // Every record of a policy already needs its P10, and every I record its I60.
  const parent = !layout.standalone && ["P10", "I60"].includes(entry.parent?.record ?? "") ? undefined : entry.parent;
  if (entry.parent && entry.parent.record[0] !== entry.code[0])
    refuse("a P record's parent is a P record, and an I record's an I record.");
  const above = records.get(parent?.record ?? "")?.layout;
  if (parent && (above?.identity === undefined || above.deletes))
    refuse(`its parent, ${parent.record}, must be a stored record type with a key, built in or added before it.`);
  if (parent && layout.standalone && ![undefined, deletedWith(parent.record)].includes(deletedWith(layout.code)))
    refuse(`a P48 deletes it, so its parent must be one that the same P48 deletes.`);
  return {
    ...layout,
    fields,
    identity: keyField === undefined ? undefined : { field: keyField, unique: "policy" },
    parent: parent && { record: parent.record, field: named("parent field", parent.field) as string },
    amount,
    claimNumber,
  };
}

/** Refuses to weaken a field without which a record could not be stored soundly. */
function checkStructure({ layout, numbers, unplaced, added }: Arrangement, refuse: Refuse): void {
  for (const [id, field] of Object.entries(layout.fields)) {
    const isKey = [layout.identity?.field, layout.parent?.field].includes(id) || numbers.get(id) === 4;
    const joinsClaim = ["P20", "P20A"].includes(layout.code) && ["claimNumber", "lossTotalKey"].includes(id);
    const isStructure = structureOf(layout).includes(id);
    if ((isKey || isStructure || joinsClaim) && field.sensitive)
      refuse(`"${field.name}" appears in findings, and so cannot be sensitive.`);
    if ((isKey || joinsClaim) && field.isRelaxed) refuse(`"${field.name}" is a key, and cannot be optional.`);
    const isExhibits = layout.exhibit !== undefined && (field.required || field.isRelaxed || field.kept || isStructure);
    if (unplaced.has(id) && (isKey || isExhibits || (added && isStructure)))
      refuse(
        `it cannot do without "${field.name}". List that field, with "was" if the exhibit has another name for it.`,
      );
  }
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
