import { UNFIT } from "../../../input/cells.ts";
import { detectDialect } from "../../../input/dialect.ts";
import type { Input } from "../../../input/input.ts";
import { readRows } from "../../../input/rows.ts";
import { withoutInvisible } from "../../../values/invisible.ts";
import { mask, maskTaxIds, maskTaxIdsButAmounts } from "../../../values/mask.ts";
import { HEADER_FIELDS } from "../layouts/layout.ts";
import type { Field, RecordType } from "../layouts/record-type.ts";
import { PROVISIONAL } from "../provisional.ts";
import { looksLikeRecord } from "../read/recognise.ts";
import { hiddenStarts, sentCells } from "../read/sent-cells.ts";
import { type DateOrder, repairOf } from "./repairs.ts";

/** This describes a repaired value. If `to` is absent, the value was left alone because it is ambiguous. */
export interface Mending {
  readonly line: number;
  readonly recordType: string;
  readonly field: number;
  readonly fieldName: string;
  /** `from` and `to` are masked as in a report. */
  readonly from: string;
  readonly to?: string;
  readonly why: string;
}

export interface MendedBlock {
  /** The text consists of whole lines, with their line ends. */
  readonly text: string;
  readonly mendings: readonly Mending[];
}

type Types = ReadonlyMap<string, RecordType>;

/** Copies a PASS batch line for line, with the repairs that are certain. A line that needs none is copied as it is. */
export async function* mendBatch(input: Input, types: Types, dates?: DateOrder): AsyncGenerator<MendedBlock> {
  const { delimiter } = detectDialect(input, looksLikeRecord);
  const end = input.headText.includes("\r\n") ? "\r\n" : "\n";
  const quoted = (cell: string): string =>
    cell.includes(delimiter) || cell.includes('"') ? `"${cell.replaceAll('"', '""')}"` : cell;
  const rows = readRows(input, looksLikeRecord);
  const waiting = new Map<number, string>();
  let reached = 0;
  for await (const { firstLine, lines } of input.lines()) {
    while (reached < firstLine + lines.length) {
      const { value: block } = await rows.next();
      reached = block === undefined ? Number.POSITIVE_INFINITY : (block.lines[block.rows.length - 1] as number);
      for (const [at, row] of block?.rows.entries() ?? []) waiting.set(block?.lines[at] as number, row);
    }
    const mendings: Mending[] = [];
    const mended = lines.map((sent, at) => {
      const row = waiting.get(firstLine + at);
      waiting.delete(firstLine + at);
      const cells = row === undefined ? undefined : mendRow(row, firstLine + at, types, dates, mendings);
      return (cells === undefined ? sent : (delimiter === "|" ? cells : cells.map(quoted)).join(delimiter)) + end;
    });
    yield { text: mended.join(""), mendings };
  }
}

/** Returns the record's fields as they should be sent, or undefined if none was repaired. */
function mendRow(
  row: string,
  line: number,
  types: Types,
  dates: DateOrder | undefined,
  mendings: Mending[],
): string[] | undefined {
  const all = row.split("|").map((cell) => cell.trim());
  const type = types.get(withoutInvisible(all[2] ?? "").toUpperCase());
  if (type === undefined || row.includes(UNFIT)) return undefined;
  const sent = sentCells(type, all);
  // Where a field is missing or extra, nothing is certain about what the others are.
  const isShort = type.inputs.some(({ index, required }) => required && index >= sent.length);
  if (isShort || (sent.length > type.sentWidth && !type.carries) || hiddenStarts(sent, "").length > 0) return undefined;
  // A line that is wider than a provisional layout is probably laid out otherwise, so only its header's fields are known.
  const isOtherLayout = PROVISIONAL.includes(type.code) && !type.isLaidOut && sent.length > type.sentWidth;
  const found: Mending[] = [];
  const inDoubt = new Set<number>();
  const cells = sent.map((text, index) => {
    const field = isOtherLayout && index >= HEADER_FIELDS ? undefined : type.described[index];
    const retyped =
      text === type.code ? undefined : { to: type.code, why: "A record type is in plain capital letters." };
    const repair = index === 2 ? retyped : repairOf(text, field, dates);
    if (repair === undefined) return text;
    const shown =
      field === undefined || field.sensitive ? mask : field.type.kind === "number" ? maskTaxIdsButAmounts : maskTaxIds;
    const place = {
      line,
      recordType: type.code,
      field: field?.label.number ?? index + 1,
      fieldName: field?.label.name ?? "",
    };
    found.push({
      ...place,
      from: shown(text),
      ...(repair.to !== undefined && { to: shown(repair.to) }),
      why: repair.why,
    });
    if (repair.to === undefined) inDoubt.add(index);
    return repair.to ?? text;
  });
  // A line of another width whose values still do not fit has probably shifted too.
  const isFaulty = ({ index, required, type: form }: Field): boolean =>
    !inDoubt.has(index) && (cells[index] ? !form.fits(cells[index]) : required === true);
  if (sent.length !== type.sentWidth && type.inputs.some(isFaulty)) return undefined;
  mendings.push(...found);
  return found.length > inDoubt.size ? cells : undefined;
}
