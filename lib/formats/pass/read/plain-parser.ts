import type { Entry } from "../../format.ts";
import type { RecordType } from "../layouts/record-type.ts";
import type { PassBatch } from "../rules/batch.ts";
import { PassRecord } from "./record.ts";
import { extendSignature, signatureOf } from "./signature.ts";

const PIPE = 0x7c;
const SPACE = 0x20;

/**
 * Parses the usual line several times as fast as `parseLine` does, and must give the same fields. A line is plain if it is
 * of the batch's AIP and year, and has only visible ASCII characters and no extra field. For any other it returns undefined.
 */
export class PlainParser {
  private readonly batch: PassBatch;
  /** The batch's records begin with these bytes, which hold its AIP and year. */
  private readonly opening: Uint8Array;
  /** The key is the signature of the record type's code. */
  private readonly types = new Map<number, RecordType>();

  constructor(batch: PassBatch) {
    this.batch = batch;
    this.opening = Buffer.from(`${batch.aip}|${batch.yearText}|`);
    for (const type of batch.types.values()) this.types.set(signatureOf(type.code), type);
  }

  parse(entry: Entry): PassRecord | undefined {
    const { text, ascii, offset = 0 } = entry;
    const { opening } = this;
    const { length } = text;
    if (ascii === undefined || length <= opening.length) return undefined;
    let index = 0;
    for (; index < opening.length; index++) if (ascii[offset + index] !== opening[index]) return undefined;
    let code = 0;
    for (; index < length && ascii[offset + index] !== PIPE; index++)
      code = extendSignature(code, ascii[offset + index] as number);
    const type = index < length ? this.types.get(code) : undefined;
    if (type === undefined) return undefined;

    const cells = new Array<string>(type.sentWidth);
    cells[0] = this.batch.aip;
    cells[1] = this.batch.yearText;
    cells[2] = type.code;
    let count = 3;
    let start = ++index;
    for (; index < length; index++) {
      const byte = ascii[offset + index] as number;
      if (byte > SPACE && byte < PIPE) continue;
      if (byte !== PIPE || count === cells.length - 1) return undefined;
      cells[count++] = index === start ? "" : text.slice(start, index);
      start = index + 1;
    }
    cells[count++] = index === start ? "" : text.slice(start, index);
    // Setting the length would call out of JavaScript.
    while (cells.length > count) cells.pop();
    return new PassRecord(type, entry, cells, text);
  }
}
