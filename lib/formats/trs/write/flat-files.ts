import { csvRow } from "../../../values/csv.ts";
import { mask, maskTaxIds } from "../../../values/mask.ts";
import { formatCents } from "../../../values/money.ts";
import type { Fragment } from "../../format.ts";
import { centsIn, controlAmount, isAccountable } from "../layouts/money.ts";
import { alcOf, businessDateOf, find, inputSystemOf, type Node } from "../layouts/node.ts";
import type { VoucherLink } from "../ledger/stored.ts";

export const VOUCHERS_FILE = "vouchers.csv";
export const TRANSACTIONS_FILE = "transactions.csv";

interface VoucherRow {
  readonly line: number;
  readonly firstBatch: number;
  readonly node: Node;
}

interface TransactionRow extends VoucherRow {
  readonly business: Node;
  readonly voucherSystem?: string | undefined;
  readonly voucher?: VoucherLink | undefined;
}

type Columns<Row> = Readonly<Record<string, (row: Row) => string | undefined>>;

const valuesAt = (node: Node, ...path: string[]): Partial<Record<string, string>> =>
  find(node, ...path)?.attributes ?? {};
const hidden = (value: string | undefined): string | undefined => value && mask(value.trim());
const freeText = (value: string | undefined): string | undefined =>
  value && maskTaxIds(value).replace(/\d{10,}/g, mask);

function dollars(amount: string | undefined): string | undefined {
  const cents = centsIn(amount);
  return cents === undefined ? undefined : formatCents(cents);
}

/** Returns the column that users add up. It is negative for a debit, and zero if no money moved. */
function netAmount({ node }: VoucherRow): string {
  const cents = controlAmount(node) ?? 0n;
  return formatCents(node.attributes.IsCredit === "0" ? -cents : cents);
}

const VOUCHER_COLUMNS: Columns<VoucherRow> = {
  line: ({ line }) => `${line}`,
  "voucher id": ({ node }) => node.attributes.ID,
  "voucher number": ({ node }) => node.attributes.SummaryNumber,
  "voucher date": ({ node }) => node.attributes.SummaryDate,
  "voucher type": ({ node }) => node.attributes.SummaryType,
  "is credit": ({ node }) => node.attributes.IsCredit,
  amount: ({ node }) => dollars(node.attributes.TotalAmount),
  "net amount": netAmount,
  transactions: ({ node }) => node.attributes.TotalCount,
  "deposit date": ({ node }) => node.attributes.DepositDate,
  "business date": ({ node }) => businessDateOf(node),
  alc: ({ node }) => alcOf(node),
  "input system": ({ node }) => inputSystemOf(node),
  "cash flow": ({ node }) => freeText(valuesAt(node, "Agency", "CashFlowReference").CashFlowName),
  bank: ({ node }) => freeText(valuesAt(node, "BankInfo").BankName),
  "routing number": ({ node }) => valuesAt(node, "BankInfo").RoutingNumber,
  "original voucher number": ({ node }) =>
    valuesAt(node, "FinancialReportingDetails", "OriginalSummaryReference").SummaryNumber,
  "adjustment reason": ({ node }) =>
    valuesAt(node, "FinancialReportingDetails", "AdjustmentDetail").AdjustmentReasonCode,
  "first batch": ({ firstBatch }) => `${firstBatch}`,
};

const TRANSACTION_COLUMNS: Columns<TransactionRow> = {
  line: ({ line }) => `${line}`,
  "transaction id": ({ node }) => node.attributes.ID,
  "business transaction id": ({ business }) => business.attributes.ID,
  "voucher number": ({ voucher }) => voucher?.number,
  "voucher date": ({ voucher }) => voucher?.date,
  type: ({ node }) => node.attributes.FinancialTransactionType,
  status: ({ node }) => node.attributes.Status,
  accountable: ({ node }) => (isAccountable(node) ? "1" : "0"),
  "is credit": ({ node }) => node.attributes.IsCredit,
  amount: ({ node }) => dollars(valuesAt(node, "Payment").Amount),
  "net amount": netAmount,
  "transaction date": ({ node }) => node.attributes.TransactionDate,
  "settlement date": ({ node }) => node.attributes.SettlementDate,
  "deposit date": ({ node }) => node.attributes.DepositDate,
  "business date": ({ business }) => businessDateOf(business),
  alc: ({ business }) => alcOf(business),
  "input system": ({ business, voucherSystem }) => inputSystemOf(business) ?? voucherSystem,
  channel: ({ node }) => node.attributes.ChannelType,
  "payment medium": ({ node }) => node.attributes.PaymentMedium,
  "settlement mechanism": ({ node }) => node.attributes.SettlementMechanism,
  "trace number": ({ node }) => node.attributes.TraceNumber,
  payer: ({ node }) => freeText(valuesAt(node, "Payer").PartyName),
  "payer identifier": ({ node }) => hidden(valuesAt(node, "Payer").PartyIdentifier),
  "payer routing number": ({ node }) => valuesAt(node, "Payer", "BankInfo").RoutingNumber,
  "payer account number": ({ node }) => hidden(valuesAt(node, "Payer", "BankInfo").AccountNumber),
  "check number": ({ node }) => valuesAt(node, "Payer", "BankInfo").CheckSerialNumber,
  "card type": ({ node }) => valuesAt(node, "Payer", "Plastic").CardType,
  "card number": ({ node }) => hidden(valuesAt(node, "Payer", "Plastic").CardNumber),
  payee: ({ node }) => freeText(valuesAt(node, "Payee").PartyName),
  "adjustment reason": ({ node }) => valuesAt(node, "AdjustmentDetail").AdjustmentReasonCode,
  "first batch": ({ firstBatch }) => `${firstBatch}`,
};

function rowWriter<Row>(file: string, columns: Columns<Row>): (row: Row) => Fragment {
  const cells = Object.values(columns);
  return (row) => ({ file, content: csvRow(cells.map((cell) => cell(row))) });
}

export const voucherRow = rowWriter(VOUCHERS_FILE, VOUCHER_COLUMNS);
export const transactionRow = rowWriter(TRANSACTIONS_FILE, TRANSACTION_COLUMNS);

/** The byte-order mark makes a spreadsheet read the file as UTF-8. */
export const HEADERS: readonly Fragment[] = [
  { file: VOUCHERS_FILE, content: `\uFEFF${Object.keys(VOUCHER_COLUMNS).join(",")}\r\n` },
  { file: TRANSACTIONS_FILE, content: `\uFEFF${Object.keys(TRANSACTION_COLUMNS).join(",")}\r\n` },
];
