import { indexBy } from "../../../collections/index-by.ts";
import { maskKey, maskTaxIds } from "../../../values/mask.ts";
import { type Cents, formatCents } from "../../../values/money.ts";
import type { Field } from "../layouts/record-type.ts";
import type { PassRecord } from "../read/record.ts";

/** A record of the insurer's extract is `missing` from the ledger, or `different` there. One that only the ledger has is `extra`. */
export interface Difference {
  readonly kind: "missing" | "extra" | "different";
  /** This is the record's line in the extract. */
  readonly line?: number;
  readonly recordType: string;
  readonly policy: string;
  readonly key: string;
  /** This names the fields that differ. */
  readonly fields?: string;
  readonly inFile?: string;
  readonly inLedger?: string;
  /** This is the extract's amount minus the ledger's. */
  readonly dollars?: string | undefined;
  readonly note: string;
}

const nameOf = ({ type, cells, key }: PassRecord): string => [type.code, cells[0], cells[1], cells[3], key].join("|");

/** Compares the two sides' records of some policies. Both sides are as the ledger keeps them, with Tax IDs masked. */
export function* differencesOf(file: readonly PassRecord[], ledger: readonly PassRecord[]): Generator<Difference> {
  const standing = indexBy(ledger, nameOf);
  for (const [name, records] of indexBy(file, nameOf)) {
    const held = standing.get(name) ?? [];
    const isKnown = held.length > 0;
    // A type with no key has many records under one name, so those that agree are paired first.
    const unpaired = records.filter((record) => {
      const at = held.findIndex((other) => differingFields(record, other).length === 0);
      if (at >= 0) held.splice(at, 1);
      return at < 0;
    });
    for (const record of unpaired) {
      const other = held.shift();
      const note =
        isKnown && record.key !== ""
          ? "The file has this key more than once."
          : "It is in the file, and not in the ledger.";
      yield other === undefined
        ? {
            kind: "missing",
            ...placeOf(record),
            line: record.line,
            inFile: shownOf(record),
            dollars: dollarsOf(record, undefined),
            note,
          }
        : different(record, other);
    }
  }
  for (const record of [...standing.values()].flat())
    yield {
      kind: "extra",
      ...placeOf(record),
      inLedger: shownOf(record),
      dollars: dollarsOf(undefined, record),
      note: "It is in the ledger, and not in the file.",
    };
}

function different(record: PassRecord, other: PassRecord): Difference {
  const fields = differingFields(record, other);
  return {
    kind: "different",
    ...placeOf(record),
    line: record.line,
    fields: fields.map((at) => record.type.described[at]?.label.name ?? `Value ${at + 1}`).join("|"),
    inFile: fields.map((at) => record.shown(at)).join("|"),
    inLedger: fields.map((at) => other.shown(at)).join("|"),
    dollars: dollarsOf(record, other),
    note: "The file and the ledger differ in these fields.",
  };
}

function placeOf({ type, cells, key }: PassRecord): Pick<Difference, "recordType" | "policy" | "key"> {
  return { recordType: type.code, policy: maskKey(cells[3] ?? ""), key: maskKey(key) };
}

const shownOf = (record: PassRecord): string => record.cells.map((_, at) => record.shown(at)).join("|");

function differingFields(a: PassRecord, b: PassRecord): number[] {
  const places = Array.from({ length: Math.max(a.cells.length, b.cells.length) }, (_, at) => at);
  return places.filter((at) => !isSame(a.cells[at] ?? "", b.cells[at] ?? "", a.type.described[at]));
}

/** Numbers are compared by value, so 250 is 250.00. */
function isSame(a: string, b: string, field: Field | undefined): boolean {
  if (a === b) return true;
  if (field === undefined) return maskTaxIds(a) === maskTaxIds(b);
  const { type } = field;
  if (type.kind !== "number" || !type.fits(a) || !type.fits(b)) return false;
  const plain = (text: string): string =>
    text
      .replace(/^(-?)0+/, "$1")
      .replace(/(\.\d*?)0+$/, "$1")
      .replace(/^-?\.?$|\.$/, "");
  return plain(a) === plain(b);
}

function dollarsOf(record: PassRecord | undefined, other: PassRecord | undefined): string | undefined {
  const field = (record ?? other)?.type.amount;
  if (field === undefined || field.index < 0) return undefined;
  const texts = [record?.textOf(field) ?? "", other?.textOf(field) ?? ""];
  if (texts.some((text) => text !== "" && !field.type.fits(text))) return undefined;
  const [sent, held] = texts.map((text) => (text === "" ? 0n : (field.type.read(text) as Cents))) as [Cents, Cents];
  return formatCents(sent - held);
}
