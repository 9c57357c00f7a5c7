import type { EscrowPayment, Payee, SrfSettings } from "../../contract/exports.ts";
import { Refusal } from "../../core/refusal.ts";
import { readSettings } from "../../core/settings.ts";
import { type BatchToWrite, type PaymentToWrite, writeFile } from "../../formats/srf/write/write.ts";
import { bufferSource } from "../../input/open.ts";
import { checkJob } from "../../pipeline/check.ts";
import { runStages } from "../../pipeline/run-stages.ts";
import { MemoryStore } from "../../storage/memory-store.ts";
import { toCents } from "../../values/money.ts";
import { readActiveConfiguration } from "../reference/active-configuration.ts";
import { tablesOf } from "../reference/tables.ts";
import { now, runtime } from "../runtime/runtime.ts";

const DEPOSIT_TO_CHECKING = "22";

export class TotalsDiffer extends Error {
  override readonly name = "TotalsDiffer";
}

export const sixDigits = (number: number): string => `${number}`.padStart(6, "0");

/** Builds an SRF file with one batch, which is one voucher. The settings must have a payee for each payment. */
export function escrowFile(
  number: number,
  date: string,
  payments: readonly EscrowPayment[],
  settings: SrfSettings,
): Buffer {
  const bank = settings.originatingRoutingNumber;
  const isAch = settings.method === "ach";
  const batch: BatchToWrite = {
    code: isAch ? "BN" : "BW",
    header: {
      scheduleNumber: settings.schedulePrefix + sixDigits(number),
      summaryNumber: sixDigits(number),
      summaryDate: date,
      voucherFormCode: "5515",
      agencyLocationCode: settings.agencyLocationCode,
      ...(isAch ? { standardEntryClassCode: "CCD", originatingDfi: bank } : { originatingDi: bank }),
    },
    payments: payments.map((payment) => toWrite(payment, settings)),
  };
  return Buffer.from(`${[...writeFile(settings.inputSystem, [batch])].join("\n")}\n`);
}

function toWrite({ paymentId, aip, amount: dollars }: EscrowPayment, settings: SrfSettings): PaymentToWrite {
  const { name, routingNumber, accountNumber, tin } = settings.payees[aip] as Payee;
  const amount = toCents(dollars);
  return {
    detail: {
      paymentId,
      amount,
      payeeName: name,
      payeeIdentifier: aip,
      paymentTypeCode: settings.paymentTypeCode,
      dfiAccountNumber: accountNumber,
      ...(settings.method === "ach"
        ? { receivingDfi: routingNumber, achTransactionCode: DEPOSIT_TO_CHECKING }
        : { receivingDi: routingNumber, businessFunctionCode: "CTR" }),
    },
    parties: [{ partyName: name, isRepresentativePayee: 0, tin, tinCode: tin && "EIN" }],
    tasBetcs: [{ ...settings.tas, businessEventTypeCode: settings.betc, amount }],
  };
}

/** Runs `winnow check` on the file, with the tables in force. Returns its warnings, and what it could not check. */
export async function prove(file: Buffer, totalAmount: string): Promise<string[]> {
  const source = bufferSource(file);
  const reference = (await readActiveConfiguration()).reference?.id ?? null;
  const settings = readSettings(runtime().environment);
  const job = await checkJob(source, { receivedAt: now().toISOString(), reference, settings });
  const ports = {
    work: new MemoryStore(),
    results: new MemoryStore(),
    tables: await tablesOf(reference),
    ledger: undefined,
  };
  const { summary } = await runStages(job, ports, { source, fromAgency: true });

  const said = summary.findings.first.map(({ message, received }) =>
    received ? `${message} It is "${received}".` : message,
  );
  if (summary.status !== "accepted")
    throw new Refusal(
      "fails-check",
      `The file would be rejected, so nothing was exported. ${summary.refusal?.message ?? said.at(0)} Mend the settings or the reference tables.`,
    );
  const { DN, DW } = summary.recordTypes;
  const checked = (DN ?? DW)?.dollars?.accepted;
  if (checked !== totalAmount)
    throw new TotalsDiffer(`The file holds ${checked}, and the ledger calls for ${totalAmount}.`);
  return [...new Set([...said, ...summary.notChecked.map(({ reason }) => `Not all was checked. ${reason}`)])];
}
