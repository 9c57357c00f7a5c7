import type { Evidence } from "../../../rules/evidence.ts";
import type { Finding } from "../../../rules/finding.ts";
import type { FieldLabel, Rule } from "../../../rules/rule.ts";
import type { Unchecked } from "../../../rules/unchecked.ts";
import { mask, maskKey, maskMalformed, maskTaxIds } from "../../../values/mask.ts";
import type { Entry, Place } from "../../format.ts";
import type { FieldRow, Layout } from "../layouts/layout.ts";
import type { Field, RecordType } from "../layouts/record-type.ts";

/** This type lets a record's fields be read by name. A field that is empty or malformed reads as undefined. */
export type RecordOf<L extends Pick<Layout, "fields">> = PassRecord & {
  readonly [Id in keyof L["fields"] as string extends Id ? never : Id]: L["fields"][Id] extends FieldRow<infer T>
    ? T | undefined
    : never;
};

interface Fall extends Evidence {
  /** This record started the chain of rejections. */
  readonly root: PassRecord;
}

const NO_FINDINGS: readonly Finding[] = [];

/** This holds one record of the batch, and what has been found about it so far. */
export class PassRecord implements Place {
  readonly type: RecordType;
  readonly position: number;
  readonly line: number;
  readonly ordinal: number;
  /** These are the fields as sent, trimmed. If a returned record was sent again, its output fields are left out. */
  readonly cells: readonly string[];
  /** This is the line as sent, if it is plain (see plain-parser.ts). Only the reader and the writer use it; no rule does. */
  readonly verbatim: string | undefined;
  /** This is the text of the record's key field, even if it is malformed. */
  readonly key: string;
  findings: readonly Finding[] = NO_FINDINGS;
  rejected = false;
  /** This says whether it passed its own field edits, unique keys included. */
  sound = true;
  /** If this record was rejected only because another was, this is that other record. */
  cause: PassRecord | undefined = undefined;
  /** This is set whenever a faulty field is read, so that the rule which read it is not judged. */
  misread = false;
  /** This is set whenever a rule reads a field that a layout file left out, so that the rule is reported as not checked. */
  unread: Unchecked | undefined = undefined;
  private faulty: Field[] | undefined = undefined;

  constructor(type: RecordType, entry: Entry, cells: readonly string[], verbatim: string | undefined) {
    this.type = type;
    this.position = entry.position;
    this.line = entry.line;
    this.ordinal = entry.ordinal;
    this.cells = cells;
    this.verbatim = verbatim;
    this.key = this.textOf(type.identity?.field);
  }

  /** Says whether the reader found only visible ASCII characters on the record's line. */
  get isPlain(): boolean {
    return this.verbatim !== undefined;
  }

  /** Returns the record that started the chain of rejections, which may be this one. */
  get root(): PassRecord {
    return this.cause ?? this;
  }

  field(id: string): Field | undefined {
    return this.type.slots[slotOf(id)];
  }

  textOf(field: Field | undefined): string {
    return field === undefined ? "" : (this.cells[field.index] ?? "");
  }

  /** Returns a field's text as sent, even if it is malformed. */
  text(id: string): string {
    const field = this.field(id);
    if (field?.lack !== undefined && field.index < 0) this.unread = field.lack;
    return this.textOf(field);
  }

  /** Says why a rule cannot use the field, if a layout file gave it no place. */
  unplaced(id: string): Unchecked | undefined {
    const field = this.type.hasLacks ? this.field(id) : undefined;
    return field !== undefined && field.index < 0 ? field.lack : undefined;
  }

  /** Says why a rule of another record cannot use the field: it has no place, or it was made optional and is empty. */
  lacking(id: string): Unchecked | undefined {
    const field = this.type.hasLacks ? this.field(id) : undefined;
    return this.textOf(field) === "" ? field?.lack : undefined;
  }

  /** Returns a field's text masked for display. A field that no layout describes could hold anything, so all of it is masked. */
  shown(index: number): string {
    const text = this.cells[index] ?? "";
    const field = this.type.described[index];
    if (field === undefined || field.sensitive) return mask(text);
    // A stray or missing delimiter moves a Tax ID into a neighbour. Well-formed numbers and the record's own keys stay.
    if (!field.type.fits(text)) return maskMalformed(text);
    const isOwnKey = index === 3 || field === this.type.identity?.field;
    return isOwnKey || field.type.isNumber ? maskKey(text) : maskTaxIds(text);
  }

  /** Returns the text that the ledger keeps. It has no sensitive value, and no Tax ID beside one or in a carried field. */
  keptText(): string {
    const { described, hasSensitive } = this.type;
    const isAsSent = !hasSensitive && this.cells.every((_, index) => described[index] !== undefined);
    if (isAsSent) return this.verbatim ?? this.cells.join("|");
    const kept = (text: string, index: number): string => {
      if (described[index] === undefined) return maskTaxIds(text);
      return hasSensitive ? this.shown(index) : text;
    };
    return this.cells.map(kept).join("|");
  }

  /** Returns the index of the first field that no layout describes and that passes the test, or -1. */
  findCarried(test: (text: string) => boolean): number {
    const { cells, type } = this;
    if (cells.length <= type.sentWidth && type.inputs.length === type.sentWidth) return -1;
    return cells.findIndex((text, index) => type.described[index] === undefined && test(text));
  }

  /** Returns the ranges of fields that no layout describes, or undefined if they follow from the built-in layout. */
  carriedRuns(): [start: number, end: number][] | undefined {
    if (!this.type.isLaidOut && this.cells.length <= this.type.sentWidth) return undefined;
    const runs: [number, number][] = [];
    for (let index = 0; index < this.cells.length; index++) {
      if (this.type.described[index] !== undefined) continue;
      const last = runs.at(-1);
      if (last?.[1] === index) last[1]++;
      else runs.push([index, index + 1]);
    }
    return runs;
  }

  value(field: Field | undefined): unknown {
    if (field === undefined) return undefined;
    if (this.faulty?.includes(field)) {
      this.misread = true;
      return undefined;
    }
    const text = this.cells[field.index];
    if (text) return field.type.read(text);
    if (field.lack !== undefined) this.unread = field.lack;
    return undefined;
  }

  isFaulty(field: Field | undefined): boolean {
    return field !== undefined && (this.faulty?.includes(field) ?? false);
  }

  markFaulty(field: Field): void {
    this.faulty = [...(this.faulty ?? []), field];
  }

  report(rule: Rule, evidence: Evidence & Partial<Fall>, field?: FieldLabel): void {
    const { detail, received, expected, difference, causeLine, working } = evidence;
    this.findings = [...this.findings, { rule, field, detail, received, expected, difference, causeLine, working }];
    if (rule.severity !== "error") return;
    this.rejected = true;
    this.cause = evidence.root;
  }

  /** Reports a rule of its type that does not run by itself. */
  breaks({ id }: { readonly id: number }, evidence: Evidence): void {
    this.report(this.type.rules.get(id) as Rule, evidence);
  }

  fallWith(rule: Rule, other: PassRecord): void {
    this.report(rule, other.asCause());
  }

  /** Returns the evidence for a record that falls with this rejected one. */
  asCause(): Fall {
    const { root } = this;
    const because = root === this ? "" : ` because of the ${root.type.code} at line ${root.line}`;
    return { detail: `The ${this.type.code} at line ${this.line} was rejected${because}.`, causeLine: root.line, root };
  }

  /** Returns a function that puts its findings back as they are now. */
  checkpoint(): () => void {
    const { findings, rejected, sound, cause } = this;
    return () => Object.assign(this, { findings, rejected, sound, cause });
  }
}

/** Returns the texts of the fields that the ledger keeps, by field ID, or undefined if there are none. */
export function keptValues(record: PassRecord): Record<string, string> | undefined {
  let values: Record<string, string> | undefined;
  for (const field of record.type.inputs) {
    const text = field.kept ? record.textOf(field) : "";
    if (text === "") continue;
    values ??= {};
    values[field.id] = text;
  }
  return values;
}

const slots = new Map<string, number>();

/**
 * Returns a field ID's slot number, which is the same in every record type. The first call gives records a getter of that
 * name.
 */
export function slotOf(id: string): number {
  return slots.get(id) ?? addSlot(id);
}

function addSlot(id: string): number {
  if (id in PassRecord.prototype) throw new Error(`A field cannot be named ${id}.`);
  const slot = slots.size;
  slots.set(id, slot);
  Object.defineProperty(PassRecord.prototype, id, {
    get(this: PassRecord): unknown {
      return this.value(this.type.slots[slot]);
    },
  });
  return slot;
}
