import { type CodeTable, CodeTables } from "../../lookups/code-tables.ts";
import { AIP_STATES, AIPS, COUNTIES, STATES } from "../../lookups/rma-tables.ts";
import { Unchecked } from "../../rules/unchecked.ts";
import { yearWindowNotice } from "../../rules/year-window.ts";
import type { BatchContext } from "../format.ts";

/** RMA's RO/Company table is not public. The AIP State table pairs submitters with their companies too. */
const SUBMITTERS: CodeTable = { ...AIP_STATES, columns: ["AIP Code"] };
const COMPANIES: CodeTable = { ...AIP_STATES, columns: ["AIP Code", "PIC Code"] };
/** In the AIP State table, this PIC Code marks a submitter as the Farm Service Agency, whose companies are counties. */
const FSA = "FSA";

/** This holds what the rules of DAS and eDAS know of the batch as a whole. */
export interface LegacyBatch extends Omit<BatchContext, "tables"> {
  readonly tables: CodeTables;
}

export function batchOf(context: BatchContext): LegacyBatch {
  // A file that names no year is in the lane of year 0, and each of its records has a finding.
  const outOfWindow = context.year === 0 ? undefined : yearWindowNotice(context.year, context.received.day);
  if (outOfWindow !== undefined) context.notice(outOfWindow);
  return { ...context, tables: new CodeTables(context.tables, context.year, context.notice) };
}

export function isKnownSubmitter({ tables, submitter }: LegacyBatch): boolean | Unchecked {
  const listed = tables.in(SUBMITTERS).has(submitter);
  if (!(listed instanceof Unchecked)) return listed;
  const asAip = tables.in(AIPS).has(submitter);
  return asAip instanceof Unchecked ? listed : asAip;
}

export function isState(state: string, { tables }: LegacyBatch): boolean | Unchecked {
  return tables.in(STATES).has(state);
}

/** Says whether the company belongs to the submitter. Company 000 is never valid, so it fails even with no table loaded. */
export function isCompany(company: string, state: string, { tables, submitter }: LegacyBatch): boolean | Unchecked {
  if (Number(company) === 0) return false;
  const companies = tables.in(COMPANIES);
  return companies.hasRow([submitter, FSA]) === true
    ? tables.in(COUNTIES).hasRow([state, company])
    : companies.hasRow([submitter, company]);
}
