import { DEFAULT_SETTINGS } from "../../lib/core/settings.ts";
import { bufferSource, openInput, openMember } from "../../lib/input/open.ts";
import { readRows } from "../../lib/input/rows.ts";

export const RECORDS = [
  "QQ|2027|P10|NORTH|0000731|204|31",
  "QQ|2027|P14|NORTH|F1||055|02|0041|2027",
  "QQ|2027|P12|NORTH|Y1|00|1250.75|20260812|Y",
  "QQ|2027|P10|Peña’s €|0000732|204|31",
];
export const CLEAN = `${RECORDS.join("\n")}\n`;

export const isRecord = (cells) =>
  /^[A-Z]\d\d[A-Z]?$/i.test(cells[2] ?? "") || (/^[A-Z]{2}$/i.test(cells[0] ?? "") && /^\d{4}$/.test(cells[1] ?? ""));

export const open = (file, settings = {}) =>
  openInput(bufferSource(Buffer.from(file)), { ...DEFAULT_SETTINGS, ...settings });

/** The file as a source might deliver it, cut at these offsets. */
export function openInPieces(file, cuts) {
  const edges = [0, ...cuts.toSorted((a, b) => a - b), file.length];
  async function* chunks() {
    for (let at = 1; at < edges.length; at++) yield file.subarray(edges[at - 1], edges[at]);
  }
  return openMember({ size: file.length, chunks }, DEFAULT_SETTINGS);
}

export async function rowsOf(input) {
  const found = { rows: [], lines: [], sent: [] };
  for await (const block of readRows(input, isRecord)) {
    found.rows.push(...block.rows);
    found.lines.push(...Array.from(block.lines));
    found.sent.push(...(block.sent ?? block.rows));
  }
  return { ...found, notices: [...input.notices].sort().join("\n") };
}

export const read = async (file, settings = {}) => rowsOf(await open(file, settings));

export const utf16le = (text) => Buffer.from(text, "utf16le");
export const utf16be = (text) => utf16le(text).swap16();
export const windows1252 = (text) => Buffer.from(text.replaceAll("’", "\x92").replaceAll("€", "\x80"), "latin1");
