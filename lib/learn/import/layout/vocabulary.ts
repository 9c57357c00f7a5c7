import { expressionName } from "../../../formats/pass/layouts/expression-names.ts";
import { batchOutputs } from "../../../formats/pass/layouts/layout.ts";
import type { Term, Vocabulary } from "../sentences/terms.ts";
import { squeezed } from "../spelling.ts";
import { kindOfLabel, lengthOfLabel } from "./field-types.ts";
import type { PlacedField } from "./fields.ts";
import type { ImportedRecord } from "./record.ts";

const RECEIVED: Term = { name: batchOutputs(1).batchReceivedDate.name, expression: "received", kind: "date" };

export function termOf({ field, kind, isRequired }: PlacedField, record: string): Term {
  const { number, name, length } = field;
  return { name, expression: `field${number}`, kind, length, field: number, record, isRequired };
}

/** A name that two of the record's fields share is left out, as a sentence cannot show which of them it means. */
export function vocabularyOf({ exhibit, fields, others }: ImportedRecord, ancestors: readonly string[]): Vocabulary {
  const sent = fields.filter(({ entry }) => !entry.output);
  const isSingle = ({ field }: PlacedField): boolean =>
    sent.filter((other) => squeezed(other.field.name) === squeezed(field.name)).length === 1;
  const own = sent.filter(isSingle).flatMap((placed) => {
    const term = termOf(placed, exhibit.code);
    return placed.field.alias === undefined ? [term] : [term, { ...term, name: placed.field.alias }];
  });
  const inherited = ancestors.flatMap((code) => {
    const ancestor = others.get(code);
    return Object.entries(ancestor?.layout.fields ?? {})
      .filter(([id, row]) => ancestor?.numbers.has(id) && !row.output && !row.sensitive)
      .map(
        ([, { name, type, required }]): Term => ({
          name,
          expression: `${code}.${expressionName(name)}`,
          kind: kindOfLabel(type.label),
          length: lengthOfLabel(type.label),
          record: code,
          isRequired: required,
          // The record's own field of this name comes first, even where no expression can read it.
          isHidden: fields.some(({ field }) => squeezed(field.name) === squeezed(name)),
        }),
      );
  });
  return { terms: [...own, RECEIVED, ...inherited], names: fields.map(({ field }) => field.name) };
}
