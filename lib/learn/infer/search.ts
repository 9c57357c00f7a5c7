import type { RecordType } from "../../formats/pass/layouts/record-type.ts";
import type { Placement } from "./contest.ts";
import type { Cells, Policy } from "./sample.ts";

export interface SampledRecord {
  readonly policy: Policy;
  readonly cells: Cells;
}

/** The search for one record type's fields. */
export class Search {
  readonly type: RecordType;
  readonly records: readonly SampledRecord[];
  /** By field ID. */
  readonly placements = new Map<string, Placement>();
  private readonly widest: number;

  constructor(type: RecordType, policies: readonly Policy[], widest: number) {
    this.type = type;
    this.records = policies.flatMap((policy) => policy.of(type.code).map((cells) => ({ policy, cells })));
    this.widest = widest;
  }

  /** Whether the field ties the record to others, or is sensitive. Such a field never moves and is never unplaced. */
  isFixed(fieldId: string): boolean {
    const field = this.type.inputs.find(({ id }) => id === fieldId);
    if (field === undefined) return false;
    return (
      field.index < 4 || field === this.type.identity?.field || fieldId === "inForceKey" || field.sensitive === true
    );
  }

  /** The numbers of the columns that are not a fixed field's and have not been given to another than this one. */
  freeColumns(fieldId: string): number[] {
    const taken = new Set([
      ...this.type.inputs.filter(({ id }) => this.isFixed(id)).map(({ label }) => label.number),
      ...[...this.placements].map(([id, { column }]) => (id === fieldId ? undefined : column)),
    ]);
    return Array.from({ length: this.widest }, (_, index) => index + 1).filter((column) => !taken.has(column));
  }
}
