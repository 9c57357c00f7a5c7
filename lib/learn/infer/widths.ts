import { grouped } from "../../values/words.ts";

export interface SentWidth {
  /** How many fields are sent. Undefined if the records do not show it. */
  readonly fields: number | undefined;
  /** The most fields that a sound record was seen to have. */
  readonly widest: number;
  readonly evidence: string;
}

/** A sender that writes every field gives at least this share of its records one width. The rest are damaged. */
const USUAL_SHARE = 0.9;
const MOST_FIELDS = 993;
const PIPE = 0x7c;

/** Counts the records of one type by how many fields they have. */
export class Widths {
  records = 0;
  private readonly counts = new Map<number, number>();
  /** The widths at which some record's last field is empty, which shows that the sender does not leave such fields off. */
  private readonly padded = new Set<number>();

  add(row: string): void {
    let width = 1;
    for (let index = 0; index < row.length; index++) if (row.charCodeAt(index) === PIPE) width++;
    this.records++;
    if (width > MOST_FIELDS) return;
    this.counts.set(width, (this.counts.get(width) ?? 0) + 1);
    if (row.trimEnd().endsWith("|")) this.padded.add(width);
  }

  decide(endsWithDelimiter: boolean, fewestRecords: number): SentWidth {
    const extra = Number(endsWithDelimiter);
    const [usual = 0, count = 0] = [...this.counts].sort(([, a], [, b]) => b - a)[0] ?? [];
    const widest = Math.max(extra, ...this.counts.keys());
    const open = (why: string): SentWidth => ({
      fields: undefined,
      widest: widest - extra,
      evidence: `${why}, so the width is left open, and further fields are carried through.`,
    });
    if (this.counts.size === 0) return open(`Every record has more than ${MOST_FIELDS} fields`);
    if (this.records < fewestRecords) return open("There are too few records");
    const isFixed = usual === widest || (this.padded.has(usual) && !endsWithDelimiter);
    if (count < USUAL_SHARE * this.records || !isFixed)
      return open(`Records have from ${Math.min(...this.counts.keys()) - extra} to ${widest - extra} fields`);
    const fields = usual - extra;
    return { fields, widest: fields, evidence: `${grouped(count)} of ${grouped(this.records)} have ${fields} fields.` };
  }
}
