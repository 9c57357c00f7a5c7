import type { Catalogue, LayoutPage, LayoutRow } from "../../../rules/catalogue.ts";
import { byId } from "../../../rules/catalogue.ts";
import type { Rule } from "../../../rules/rule.ts";
import type { Layout } from "../layouts/layout.ts";
import { LAYOUTS } from "../layouts/layouts.ts";
import { RECORD_LENGTH } from "../read/recognise.ts";
import { FIELD_RULES } from "./fields.ts";
import { BATCH_HEADER_EDITS, CHECK_HEADER_EDITS, FILE_HEADER_EDITS } from "./headers.ts";
import { CHECK_EDITS, PARTY_EDITS, PAYMENT_EDITS, PROCUREMENT_EDITS } from "./payments.ts";
import { STRUCTURE } from "./structure.ts";
import { CLASSIFIED_PAYMENT_EDITS, TAS_BETC_EDITS, TAS_BETC_SUM_EDITS } from "./tas-betc.ts";
import { BATCH_TOTAL_EDITS, BATCH_TRAILER_EDITS, FILE_TRAILER_EDITS } from "./totals.ts";

export function catalogue(): Catalogue {
  const rules: Rule[] = [
    Object.values(STRUCTURE),
    FIELD_RULES,
    BATCH_TOTAL_EDITS,
    BATCH_TRAILER_EDITS,
    FILE_TRAILER_EDITS,
    FILE_HEADER_EDITS,
    BATCH_HEADER_EDITS,
    CHECK_HEADER_EDITS,
    PAYMENT_EDITS,
    CHECK_EDITS,
    PARTY_EDITS,
    PROCUREMENT_EDITS,
    CLASSIFIED_PAYMENT_EDITS,
    TAS_BETC_EDITS,
    TAS_BETC_SUM_EDITS,
  ].flat();
  return { layouts: LAYOUTS.map(pageOf), rules: rules.sort(byId) };
}

function pageOf({ code, name, section, codes, fields, fillerStart }: Layout): LayoutPage {
  const rows = fields.map(
    ({ label, type, start, end, required }): LayoutRow => ({
      ...label,
      type: `${type} ${end - start} at ${start + 1}–${end}`,
      use: required === true ? "required" : "optional",
    }),
  );
  const first = (rows.at(0)?.number ?? 0) - 1;
  const filler = `${RECORD_LENGTH - fillerStart} at ${fillerStart + 1}–${RECORD_LENGTH}`;
  return {
    record: code,
    name,
    origin: `Section ${section} of Treasury's Standard Reporting Format 2.0. Its Record Code is ${codes.join(" or ")}.`,
    fields: [
      { number: first, name: "Record Code", type: "AN 2 at 1–2", use: "required" },
      ...rows,
      { number: first + rows.length + 1, name: "Filler", type: filler, use: "optional" },
    ],
  };
}
