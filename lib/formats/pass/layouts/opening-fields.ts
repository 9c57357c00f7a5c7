import { character, date, key, year } from "./field-types.ts";
import { AIP_HEADER, field, layout, POLICY_HEADER, required, usualOutputs } from "./layout.ts";
import { IN_FORCE_KEY, UNDER_P14 } from "./p14.ts";

/*
 * Only the first page of each of these exhibits is known, and of that only the names, types and lengths. So nothing but a
 * key is required, no code is looked up, and the later fields are carried through.
 */

const sensitive = { sensitive: true };

export const P09 = layout({
  code: "P09",
  name: "Fund Designation",
  ruleBase: 90,
  standalone: true,
  replaceable: true,
  identity: { field: "fundKey", unique: "policy" },
  fields: {
    ...AIP_HEADER,
    fundKey: field(4, "AIP Fund Designation Key", key, required),
    policyNumber: field(5, "Policy Number", character(7)),
    stateCode: field(6, "Location State Code", character(2)),
    countyCode: field(7, "Location County Code", character(3)),
    planCode: field(8, "Insurance Plan Code", character(2)),
    commodityCode: field(9, "Commodity Code", character(4)),
    commodityYear: field(10, "Commodity Year", year),
    typeCode: field(11, "Type Code", character(3)),
    ...usualOutputs(12),
  },
});

export const P15 = layout({
  code: "P15",
  name: "Yield",
  ruleBase: 150,
  replaceable: true,
  identity: { field: "yieldKey", unique: "policy" },
  parent: UNDER_P14,
  fields: {
    ...POLICY_HEADER,
    ...IN_FORCE_KEY,
    yieldKey: field(6, "AIP Yield Key", key, required),
    basicUnitNumber: field(7, "Basic Unit Number", character(4)),
    optionalUnitNumber: field(8, "Optional Unit Number", character(4)),
    exceptionNumber: field(9, "APH Procedural Exception Number", character(3)),
    ...usualOutputs(10),
  },
});

export const P19 = layout({
  code: "P19",
  name: "WFRP Farm Reports",
  ruleBase: 190,
  replaceable: true,
  identity: { field: "farmReportKey", unique: "policy" },
  parent: UNDER_P14,
  fields: {
    ...POLICY_HEADER,
    ...IN_FORCE_KEY,
    farmReportKey: field(6, "AIP WFRP Farm Reports Key", key, required),
    agentKey: field(7, "AIP Insurance Agent Key", key),
    typeCode: field(8, "Type Code", character(3)),
    practiceCode: field(9, "Practice Code", character(3)),
    commodityTypeCode: field(10, "Commodity Type Code", character(3)),
    classCode: field(11, "Class Code", character(3)),
    subClassCode: field(12, "Sub Class Code", character(3)),
    intendedUseCode: field(13, "Intended Use Code", character(3)),
    irrigationPracticeCode: field(14, "Irrigation Practice Code", character(3)),
    ...usualOutputs(15),
  },
});

export const P26 = layout({
  code: "P26",
  name: "Production",
  ruleBase: 260,
  replaceable: true,
  identity: { field: "productionKey", unique: "policy" },
  parent: UNDER_P14,
  fields: {
    ...POLICY_HEADER,
    ...IN_FORCE_KEY,
    acreageKey: field(6, "AIP Acreage Key", key),
    landKey: field(7, "AIP Land Key", key),
    farmReportKey: field(8, "AIP WFRP Farm Report Key", key),
    farmReportDetailKey: field(9, "AIP WFRP Farm Report Detail Key", key),
    productionKey: field(10, "AIP Production Key", key, required),
    ...usualOutputs(11),
  },
});

export const P27 = layout({
  code: "P27",
  name: "Land",
  ruleBase: 270,
  replaceable: true,
  identity: { field: "landKey", unique: "policy" },
  parent: UNDER_P14,
  fields: {
    ...POLICY_HEADER,
    ...IN_FORCE_KEY,
    acreageKey: field(6, "AIP Acreage Key", key),
    inventoryValueKey: field(7, "AIP Inventory Value Key", key),
    landKey: field(8, "AIP Land Key", key, required),
    landTypeCode: field(9, "Reported Land Type Code", character(1)),
    ...usualOutputs(10),
  },
});

export const P55 = layout({
  code: "P55",
  name: "Insurance Agent",
  ruleBase: 550,
  standalone: true,
  replaceable: true,
  identity: { field: "agentKey", unique: "policy" },
  fields: {
    ...AIP_HEADER,
    agentKey: field(4, "AIP Insurance Agent Key", key, required),
    agentSsn: field(5, "Agent SSN", character(9), sensitive),
    lastName: field(6, "Last Name", character(25), sensitive),
    firstName: field(7, "First Name", character(20), sensitive),
    middleName: field(8, "Middle Name", character(20), sensitive),
    suffix: field(9, "Suffix", character(10), sensitive),
    title: field(10, "Title", character(15), sensitive),
    inactiveDate: field(11, "Inactive Date", date),
    languageCodes: field(12, "Additional Language Code List", character(43)),
    listedFlag: field(13, "Listed Flag", character(1)),
    nonDisclosureDate: field(14, "Non-Disclosure Signature Date", date),
    annualReviewDate: field(15, "Annual Review Date", date),
    ...usualOutputs(16),
  },
});
