// Writes a valid Summary and Detail extract of about the size asked for: node bench/large/trs.ts OUT_FILE MEGABYTES
import { closeSync, openSync, writeSync } from "node:fs";
import { EDA, TPA } from "../../lib/formats/trs/layouts/element.ts";
import { formatCents } from "../../lib/values/money.ts";

const [path, megabytes] = process.argv.slice(2);
if (path === undefined || !(Number(megabytes) > 0)) {
  console.error("Usage: node bench/large/trs.ts OUT_FILE MEGABYTES");
  process.exit(2);
}

const padded = (number: number, width: number): string => `${number}`.padStart(width, "0");
const centsOf = (serial: number): bigint => BigInt(1000 + ((serial * 7919) % 900_000));

function business(serial: number): string {
  const id = padded(serial, 12);
  const amount = formatCents(centsOf(serial));
  return `      <BusinessTransaction ID="${id}" TotalAmount="${amount}" TotalCount="1" InitiationDate="2026-11-23">
        <FinancialTransaction ID="${id}" Status="Settled" FinancialTransactionType="Collection" SettlementMechanism="ACH" IsCredit="1" SettlementDate="2026-11-24">
          <Payer AccountPartyType="Business" PartyName="Example Farm ${serial}">
            <BankInfo RoutingNumber="101999007" AccountNumber="${padded(serial, 11)}" BankAccountType="C"/>
          </Payer>
          <Payment Amount="${amount}"/>
        </FinancialTransaction>
        <Agency AgencyLocationCode="12000001"/>
        <TransmissionSubmitterDetail InputSystem="Pay.gov"/>
      </BusinessTransaction>\n`;
}

const transactions = Math.ceil((Number(megabytes) * 1e6) / business(100_000).length);
/** The first voucher takes all but a tenth, so that both a huge voucher and many small ones are measured. */
const sizes = [Math.ceil(transactions * 0.9), ...Array<number>(Math.floor(transactions / 100)).fill(10)];

function sum(first: number, count: number): string {
  let cents = 0n;
  for (let serial = first; serial < first + count; serial++) cents += centsOf(serial);
  return formatCents(cents);
}

const file = openSync(path, "w");
const all = sizes.reduce((total, size) => total + size, 0);
writeSync(
  file,
  `<?xml version="1.0" encoding="UTF-8"?>
<Transmission xmlns="${EDA}" xmlns:ns2="${TPA}" ID="1" TransmissionTimestamp="2026-11-25T03:00:00" BusinessTransmissionCategory="Receivables" InputSystem="TRS" SequenceNumber="1" TotalAmount="${sum(0, all)}" TotalCount="${sizes.length}">\n`,
);
let serial = 0;
for (const [index, size] of sizes.entries()) {
  writeSync(
    file,
    `  <Summary ID="${index}" SummaryDate="2026-11-24" SummaryNumber="${padded(index, 6)}" SummaryType="215" TotalAmount="${sum(serial, size)}" TotalCount="${size}" IsCredit="1">
    <Batch ID="${index}">\n`,
  );
  for (const end = serial + size; serial < end; serial++) writeSync(file, business(serial));
  writeSync(file, '    </Batch>\n    <Agency AgencyLocationCode="12000001"/>\n  </Summary>\n');
}
writeSync(file, "</Transmission>\n");
closeSync(file);
