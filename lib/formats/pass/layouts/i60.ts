import { date } from "./field-types.ts";
import { field, layout, PRODUCER_HEADER, required, usualOutputs } from "./layout.ts";

export const I60 = layout({
  code: "I60",
  name: "Ineligible Producer",
  ruleBase: 600,
  identity: { field: "producerKey", unique: "policy" },
  fields: {
    ...PRODUCER_HEADER,
    delinquencyDate: field(5, "Debt Delinquency Date", date, required),
    ...usualOutputs(6),
  },
});

export const I60A = layout({
  code: "I60A",
  name: "Ineligible Producer Address",
  ruleBase: 601,
  fields: { ...PRODUCER_HEADER, ...usualOutputs(5) },
});

export const I60B = layout({
  code: "I60B",
  name: "Ineligible Producer Other Person",
  ruleBase: 602,
  fields: { ...PRODUCER_HEADER, ...usualOutputs(5) },
});
