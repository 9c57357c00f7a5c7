import { Unchecked } from "../../../../rules/unchecked.ts";
import type { Arrangement, Arrangements } from "../../layouts/arrangement.ts";
import type { FieldType } from "../../layouts/field-types.ts";
import type { FieldRow } from "../../layouts/layout.ts";
import { type PassRecord, slotOf } from "../../read/record.ts";
import type { PassBatch } from "../batch.ts";
import type { PolicyRecords } from "../policy.ts";
import { type FieldNames, fieldNamesOf } from "./statements.ts";

/** A rule from a layout file may read these. The policy is set only if the rule reads another record. */
export interface Surroundings {
  readonly batch: PassBatch;
  readonly policy: PolicyRecords | undefined;
}

/**
 * Reading an operand gives its text, the reason why the rule is not checked, or undefined if the record is rejected for it
 * anyway.
 */
export type Reading = string | Unchecked | undefined;

/** An operand is a value that an expression names. */
export interface Operand {
  readonly kind: FieldType["kind"];
  readonly isSensitive: boolean;
  /** This says whether it is a field of another record. */
  readonly isRelative: boolean;
  read(record: PassRecord, surroundings: Surroundings): Reading;
}

/** Finds a related record. It returns the empty text where the record names none. */
type Finder = (record: PassRecord, policy: PolicyRecords) => PassRecord | "" | Unchecked | undefined;

const RECEIVED: Operand = {
  kind: "date",
  isSensitive: false,
  isRelative: false,
  read: (_, { batch }) => batch.receivedDay,
};

export function readField(record: PassRecord, slot: number): Reading {
  const field = record.type.slots[slot];
  if (field === undefined) return new Unchecked(`The field is not in this year's ${record.type.code}.`);
  if (field.index < 0) return field.lack;
  if (!record.isFaulty(field)) return record.textOf(field);
  return record.rejected ? undefined : new Unchecked(`A ${record.type.code}'s ${field.label.name} is malformed.`);
}

/** Returns the operand that a name in an expression stands for. `stated` are the record's own fields' names. */
export function operandOf(
  name: string,
  code: string | undefined,
  own: Arrangement,
  stated: FieldNames,
  records: Arrangements["records"],
  refuse: (problem: string) => never,
): Operand {
  if (code === undefined && (name === "received" || name === "batchReceivedDate")) return RECEIVED;
  const isRelative = code !== undefined && code !== own.layout.code;
  const relatives = relativesOf(own, records);
  const find = isRelative ? relatives.get(code) : undefined;
  if (isRelative && find === undefined)
    refuse(`${code} is not among the records that it names: ${[...relatives.keys()].join(", ") || "it names none"}.`);
  const holder = isRelative ? (records.get(code) as Arrangement) : own;
  const [id, ...others] = (isRelative ? undefined : stated.get(name)) ?? fieldNamesOf(holder).get(name) ?? [];
  if (id === undefined) return refuse(`${holder.layout.code} has no field ${name} that is sent.`);
  if (others.length > 0) refuse(`Several fields are called ${name}. Name one by its number, as in field12.`);

  const { type, sensitive } = holder.layout.fields[id] as FieldRow;
  const slot = slotOf(id);
  const read: Operand["read"] = (record, { policy }) => {
    const source = find === undefined ? record : find(record, policy as PolicyRecords);
    return typeof source === "object" && !(source instanceof Unchecked) ? readField(source, slot) : source;
  };
  return { kind: type.kind, isSensitive: sensitive === true, isRelative, read };
}

/** Returns a finder for each record type that this type names, directly or through others. The shortest path is used. */
function relativesOf(own: Arrangement, records: Arrangements["records"]): Map<string, Finder> {
  const { code, standalone } = own.layout;
  const finders = new Map<string, Finder>([[code, (record) => record]]);
  for (const [from, findFrom] of finders) {
    const { layout, names } = records.get(from) as Arrangement;
    const keys = [
      ...(layout.parent ? [[layout.parent.field, layout.parent.record]] : []),
      ...Object.entries(layout.links ?? {}),
      ...names,
    ];
    for (const [id, to] of keys as [string, string][]) {
      // A standalone record is settled apart from the policy that names it.
      if (finders.has(to) || (records.get(to)?.layout.standalone && layout.parent?.field !== id)) continue;
      const slot = slotOf(id);
      const notSent = new Unchecked(`A ${from} names a ${to} that is not in this batch.`);
      const isParent = layout.parent?.field === id || layout.code === "P20A";
      finders.set(to, (record, policy) => {
        const child = findFrom(record, policy);
        if (typeof child !== "object" || child instanceof Unchecked) return child;
        const key = readField(child, slot);
        if (typeof key !== "string" || key === "") return key;
        return policy.find(to, key) ?? (isParent ? undefined : notSent);
      });
    }
  }
  if (code.startsWith("I")) finders.set("I60", producerOf);
  else if (!standalone && code !== "P49") finders.set("P10", (_, policy) => policy.producer);
  finders.delete(code);
  return finders;
}

/** Returns the I60 of the record's year, or else the producer's first I60. */
function producerOf(record: PassRecord, producer: PolicyRecords): PassRecord | undefined {
  const all = producer.ofType("I60");
  return all.find((each) => each.text("reinsuranceYear") === record.text("reinsuranceYear")) ?? all[0];
}
