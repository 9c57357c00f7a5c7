import { pMapIterable } from "p-map";
import { dashed, localTime, TREASURY_TIME_ZONE, undashed } from "../../../../values/dates.ts";
import { formatCents } from "../../../../values/money.ts";
import { EDA, type Element, sortChildren, TPA } from "../../layouts/element.ts";
import { isAccountable, magnitude, Sum, writeAmount } from "../../layouts/money.ts";
import { find, type Node } from "../../layouts/node.ts";
import { Batch, BusinessTransaction, FinancialTransaction, Summary, Transmission } from "../../layouts/transmission.ts";
import { type Appearance, decode, type Transaction } from "../../ledger/stored.ts";
import { withoutPii } from "../../settle/pii.ts";
import { type Collections, type ExtractPlan, type PlannedDetail, type Pointer, planExtract } from "./plan.ts";
import type { Selection } from "./selection.ts";
import { endTag, startTag, TPA_PREFIX, writeChildren, writeNode } from "./write.ts";

export type { Collections };

export interface Extract {
  readonly fileName: string;
  /** This control total has two decimals. */
  readonly totalAmount: string;
  readonly totalCount: number;
  readonly vouchers: number;
  readonly transactions: number;
  /** The notices say what the operator should know about the extract. */
  readonly notices: readonly string[];
  /** Yields the XML, which must be saved as UTF-8. Each call reads the selected entries again. */
  text(): AsyncIterable<string>;
}

export interface Issue {
  /** This is the file's unique ID. */
  readonly id: string;
  /** The time is an ISO 8601 instant. */
  readonly now: string;
}

const READS_AT_ONCE = 16;
const PIECE_LENGTH = 64 * 1024;

export async function writeExtract(collections: Collections, selection: Selection, issue: Issue): Promise<Extract> {
  const plan = await planExtract(collections, selection);
  const { day, time } = localTime(issue.now, TREASURY_TIME_ZONE);
  const fileDate = undashed(selection.fileDate ?? selection.to ?? plan.lastDate ?? day);
  const root: Node = {
    name: Transmission.name,
    attributes: {
      xmlns: EDA,
      [`xmlns:${TPA_PREFIX}`]: TPA,
      ID: issue.id,
      TransmissionTimestamp: `${dashed(day)}T${time.slice(0, "HH:MM:SS".length)}`,
      BusinessTransmissionCategory: "Receivables",
      InputSystem: "TRS",
      SequenceNumber: "1",
      TotalAmount: writeAmount(plan.control.gross),
      TotalCount: `${plan.control.count}`,
    },
  };
  const details = [...plan.details, ...plan.vouchers.flatMap((voucher) => voucher.details)];
  return {
    fileName: `${selection.name}${selection.accessGroup}_${fileDate}_${issue.id}.xml`,
    totalAmount: formatCents(plan.control.gross),
    totalCount: plan.control.count,
    vouchers: plan.vouchers.length,
    transactions: details.reduce((sum, { chosen }) => sum + chosen.length, 0),
    notices: plan.notices,
    text: () => inPieces(document(root, plan, collections, selection)),
  };
}

async function* document(
  root: Node,
  plan: ExtractPlan,
  collections: Collections,
  { pii }: Selection,
): AsyncGenerator<string> {
  yield '<?xml version="1.0" encoding="UTF-8"?>\n';
  const pointers = [...plan.details, ...plan.vouchers.flatMap((voucher) => [voucher, ...voucher.details])];
  if (pointers.length === 0) return yield writeNode(root, Transmission, 0);
  const stored = readAhead(collections, pointers);
  const next = async (): Promise<Appearance> => (await stored.next()).value;
  const cleared = (node: Node, element: Element): Node => (pii ? node : withoutPii(node, element));

  async function* batches(details: readonly PlannedDetail[], depth: number): AsyncGenerator<string> {
    let open: string | undefined;
    for (const { chosen } of details) {
      const appearance = await next();
      const { batchId = "1" } = appearance;
      if (open !== undefined && open !== batchId) yield endTag(Batch, depth);
      if (open !== batchId) yield startTag({ name: Batch.name, attributes: { ID: batchId } }, Batch, depth);
      open = batchId;
      const business = businessWith(appearance, chosen, details === plan.details);
      yield writeNode(cleared(business, BusinessTransaction), BusinessTransaction, depth + 1);
    }
    if (open !== undefined) yield endTag(Batch, depth);
  }

  yield startTag(root, Transmission, 0);
  yield* batches(plan.details, 1);
  for (const { details } of plan.vouchers) {
    const voucher = cleared((await next()).node, Summary);
    yield startTag(voucher, Summary, 1);
    yield* batches(details, 2);
    yield writeChildren(voucher, Summary, 1) + endTag(Summary, 1);
  }
  yield endTag(Transmission, 0);
}

/** Yields the stored appearances in the order of the pointers. An entry that holds many of them is read only once. */
async function* readAhead(collections: Collections, pointers: readonly Pointer[]): AsyncGenerator<Appearance> {
  const wanted = new Map<string, { uses: number; appearances?: Promise<Appearance[]> }>();
  for (const { key } of pointers) wanted.set(key, { uses: (wanted.get(key)?.uses ?? 0) + 1 });
  const fetch = async ({ key, index }: Pointer): Promise<Appearance> => {
    const entry = wanted.get(key) ?? { uses: 1 };
    entry.appearances ??= collections.read(key).then(decode);
    if (--entry.uses === 0) wanted.delete(key);
    const appearance = (await entry.appearances)[index];
    if (appearance === undefined) throw new Error(`The ledger entry ${key} changed while an extract was written.`);
    return appearance;
  };
  yield* pMapIterable(pointers, fetch, { concurrency: READS_AT_ONCE });
}

/** Builds a business transaction with the chosen financial transactions, and with totals to match. */
function businessWith({ node, transactions }: Appearance, chosen: readonly number[], detailOnly: boolean): Node {
  const held = chosen.flatMap((at) => transactions[at] ?? []).map((each) => (detailOnly ? referring(each) : each.node));
  const { net, count } = Sum.of(held);
  const attributes = { ...node.attributes };
  if (attributes.TotalAmount !== undefined) attributes.TotalAmount = writeAmount(magnitude(net));
  if (attributes.TotalCount !== undefined) attributes.TotalCount = `${count}`;
  return { ...node, attributes, children: [...held, ...(node.children ?? [])] };
}

/** Outside its Summary, a transaction needs a reference to name its voucher. */
function referring({ node, voucher }: Transaction): Node {
  if (voucher === undefined || !isAccountable(node) || find(node, "SummaryReference") !== undefined) return node;
  const attributes = { SummaryDate: voucher.date, SummaryNumber: voucher.number };
  const referred = { ...node, children: [...(node.children ?? []), { name: "SummaryReference", attributes }] };
  sortChildren(referred, FinancialTransaction);
  return referred;
}

async function* inPieces(texts: AsyncIterable<string>): AsyncGenerator<string> {
  let piece = "";
  for await (const text of texts) {
    piece += text;
    if (piece.length < PIECE_LENGTH) continue;
    yield piece;
    piece = "";
  }
  if (piece !== "") yield piece;
}
