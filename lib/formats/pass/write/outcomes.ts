import type { Excerpt, Finding } from "../../../rules/finding.ts";
import { type Cents, formatCents } from "../../../values/money.ts";
import type { Fragment, Outcome, Verdict } from "../../format.ts";
import type { LgmIndemnity } from "../layouts/p24.ts";
import type { PassRecord } from "../read/record.ts";
import { hiddenStarts, placesOf } from "../read/sent-cells.ts";
import type { PassBatch } from "../rules/batch.ts";
import type { Claim, LossTotal } from "../rules/claim.ts";
import { assess, totalMarketed } from "../rules/lgm/assess.ts";
import { isEscrowFunded } from "../rules/p20a.ts";
import type { PolicyRecords } from "../rules/policy.ts";
import { hasValidEscrow, recordsEscrow } from "../settle/escrow.ts";
import { firstAcceptance } from "../settle/history.ts";
import type { JudgedPolicy } from "../settle/judge-policy.ts";
import { maskFinding, maskQuoted } from "./privacy.ts";
import { neededBy, resendLine } from "./resend.ts";
import { exceptionRecord, FILES } from "./returned-files.ts";

/** This holds, by field ID, the output fields that only some record types have. */
type OwnOutputs = Readonly<Record<string, string | undefined>>;

const NO_OUTPUTS: OwnOutputs = {};
/** This is I65 field 19. Every record that Winnow takes comes from an external entity. */
const DEBT_OUTPUTS: OwnOutputs = { sourceCode: "E" };

const flag = (value: boolean): string => (value ? "Y" : "N");

/** All the outcomes of a policy share these values. The last two are set only if the policy has a rejected record. */
interface Setting {
  readonly policy: PolicyRecords;
  readonly needed: ReadonlySet<PassRecord> | undefined;
  readonly claimOf: ReadonlyMap<PassRecord, Claim> | undefined;
}

/** Gives each of a settled policy's records its result code and its output fields. */
export function addOutcomes(judged: JudgedPolicy, outcomes: Outcome[]): void {
  const { policy, claims } = judged;
  const setting = settingOf(judged);
  for (const claim of claims)
    for (const lossTotal of claim.lossTotals) outcomes.push(lossTotalOutcome(lossTotal, claim, setting));
  for (const record of policy.records) {
    const { code, amount } = record.type;
    if (code === "P20") continue;
    const outputs =
      code === "P24" ? lgmOutputs(record as LgmIndemnity, policy) : code === "I65" ? DEBT_OUTPUTS : NO_OUTPUTS;
    const cents = record.value(amount) as Cents | undefined;
    outcomes.push(outcomeOf(record, setting, verdictOf(record), cents, outputs, setting.claimOf?.get(record)));
  }
}

const isRejected = ({ rejected }: PassRecord): boolean => rejected;

function settingOf({ policy, claims }: JudgedPolicy): Setting {
  if (!policy.records.some(isRejected)) return { policy, needed: undefined, claimOf: undefined };
  const accepted = policy.records.filter(({ rejected }) => !rejected);
  const claimOf = new Map(claims.flatMap((claim) => claim.members.map((member) => [member, claim] as const)));
  return { policy, needed: neededBy(policy.records.filter(isRejected), accepted), claimOf };
}

function escrowOf(lossTotal: LossTotal, claim: Claim): Cents {
  const funded = claim.disbursementsOf(lossTotal).filter(isEscrowFunded);
  return funded.reduce((sum, { disbursementAmount = 0n }) => sum + disbursementAmount, 0n);
}

function verdictOf({ rejected, findings }: PassRecord): Verdict {
  if (rejected) return "R";
  return findings.length > 0 ? "W" : "A";
}

function lossTotalOutcome(lossTotal: LossTotal, claim: Claim, setting: Setting): Outcome {
  const { disbursed } = claim;
  return outcomeOf(
    lossTotal,
    setting,
    recordsEscrow(lossTotal, claim) ? "K" : verdictOf(lossTotal),
    claim.shareOf(lossTotal),
    {
      validEscrowFlag: flag(hasValidEscrow(lossTotal, claim)),
      totalDisbursementAmount: disbursed === undefined ? undefined : formatCents(disbursed),
    },
    claim,
  );
}

function lgmOutputs(indemnity: LgmIndemnity, policy: PolicyRecords): OwnOutputs {
  const calculation = assess(indemnity, policy)?.calculation;
  return {
    totalActualMarketAmount: totalMarketed(indemnity)?.toString(),
    totalActualGrossMarginAmount: calculation?.actualGrossMargin,
    calculatedIndemnityAmount: calculation?.indemnity,
    validEscrowFlag: flag(indemnity.sound),
  };
}

function outcomeOf(
  record: PassRecord,
  { policy, needed }: Setting,
  verdict: Verdict,
  amount: Cents | undefined,
  outputs: OwnOutputs,
  claim: Claim | undefined,
): Outcome {
  const { position, line, type, ordinal } = record;
  const findings =
    record.findings.length === 0 ? record.findings : record.findings.map((each) => maskFinding(each, record));
  const fragments: Fragment[] = [
    {
      file: record.rejected ? FILES.rejected : FILES.accepted,
      content: returnedRecord(record, policy, verdict, outputs),
    },
  ];
  if (record.rejected || needed?.has(record)) fragments.push({ file: FILES.resend, content: resendLine(record) });
  for (const finding of findings)
    fragments.push({
      file: FILES.exceptions,
      content: exceptionRecord(policy.batch, type.code, ordinal, verdict, finding),
    });
  const excerpt = findings.length === 0 ? undefined : excerptsOf(record);
  return {
    position,
    line,
    type: type.code,
    policy: record.rejected ? maskQuoted(policy.key, record) : policy.key,
    verdict,
    amount,
    key: record.rejected ? maskQuoted(record.key, record) : record.key,
    claim: claim?.number,
    escrow: verdict === "K" ? escrowOf(record as LossTotal, claim as Claim) : undefined,
    deletes: type.deletes,
    code: type.codeField && record.textOf(type.codeField),
    findings,
    fragments,
    excerpt,
  };
}

/** Returns the record at its full width. A field that the layout lacks is left out, so the output fields are in their places. */
function returnedRecord(record: PassRecord, policy: PolicyRecords, verdict: Verdict, outputs: OwnOutputs): string {
  const { cells, verbatim, type } = record;
  const { batch } = policy;
  const first = firstAcceptance(record, policy);
  const places = placesOf(type, returnedWidth(record, batch));
  // Most records come back as they were sent, with their output fields after.
  const reused = verbatim !== undefined && places[cells.length - 1] === cells.length - 1 ? cells.length : 1;
  let text = reused > 1 ? (verbatim as string) : (cells[0] as string);
  const plainEnd = type.endsAsUsual && (first === undefined || first === batch.asFirst);
  for (let index = reused; index < places.length - (plainEnd ? USUAL_OUTPUTS : 0); index++) {
    const place = places[index];
    if (typeof place === "number") text += `|${cells[place] ?? ""}`;
    else if (place === undefined) text += "|";
    else if (place.id === "initialAcceptedBatchNumber") text += `|${first?.[0] ?? ""}`;
    else if (place.id === "initialAcceptedDate") text += `|${first?.[1] ?? ""}`;
    else if (place.id === "batchReceivedDate") text += `|${batch.receivedDate}`;
    else if (place.id === "batchNumber") text += `|${batch.number}`;
    else if (place.id === "batchRecordId") text += `|${record.ordinal}`;
    else if (place.id === "processResultCode") text += `|${verdict}`;
    else text += `|${outputs[place.id] ?? ""}`;
  }
  if (!plainEnd) return `${text}\n`;
  return text + (first === undefined ? batch.endOfRejected : batch.endOfNew).of(record.ordinal, verdict);
}

/** A type's records come back at one width. A line that holds another record comes back whole, so that neither is lost. */
function returnedWidth({ type, cells }: PassRecord, batch: PassBatch): number {
  const width = batch.carriedWidths[type.code] ?? type.sentWidth;
  const isWhole = cells.length > width && (type.carries || hiddenStarts(cells, batch.aip).length > 0);
  return isWhole ? cells.length : width;
}

const USUAL_OUTPUTS = 6;
const EXCERPT_CELL = 100;
const EXCERPT_CELLS = 120;

/** This is kept apart from `outcomeOf`, so that only a record with findings pays for the closure. */
function excerptsOf(record: PassRecord): Outcome["excerpt"] {
  return (finding) => excerptOf(record, finding);
}

function excerptOf(record: PassRecord, { rule, field = rule.field }: Finding): Excerpt {
  const faulty = record.type.inputs.find(({ label }) => label === field)?.index ?? -1;
  let text = "";
  let start: number | undefined;
  let end: number | undefined;
  for (let index = 0; index <= faulty || index < Math.min(record.cells.length, EXCERPT_CELLS); index++) {
    if (index > 0) text += "|";
    if (index === faulty) start = text.length;
    if (index < EXCERPT_CELLS) text += record.shown(index).slice(0, EXCERPT_CELL);
    if (index === faulty) end = text.length;
  }
  return { text, start, end };
}
