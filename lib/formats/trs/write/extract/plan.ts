import { formatCents } from "../../../../values/money.ts";
import { centsIn, isAccountable, Sum, type SumData } from "../../layouts/money.ts";
import { alcOf, businessDateOf, inputSystemOf, type Node, systemKey } from "../../layouts/node.ts";
import { type Appearance, decode, TRANSACTIONS, type Transaction, VOUCHERS } from "../../ledger/stored.ts";
import type { Selection } from "./selection.ts";

type Entries = AsyncIterable<{ readonly key: string; readonly value: string }>;

/** This is a snapshot of the TRS lane, which does not change while it is read. */
export interface Collections {
  /** Gives `digest` the entries under a prefix, a page at a time in the order of their keys, and returns its JSON for each. */
  scan<Digest>(prefix: string, digest: (entries: Entries) => Promise<Digest>): Promise<AsyncIterable<Digest>>;
  read(key: string): Promise<string | undefined>;
}

/** A pointer says where an appearance is stored and when it was reported, since extracts keep the order of reporting. */
export interface Pointer {
  readonly key: string;
  readonly index: number;
  readonly batch: number;
  readonly position: number;
}

export interface PlannedDetail extends Pointer {
  /** The financial transactions at these indexes are written. */
  readonly chosen: number[];
  /** These non-accountable transactions name no voucher. They are written too if the voucher's count calls for them. */
  readonly companions: number[];
}

/** A selection filters records by these traits. */
interface Traits {
  readonly date: string;
  readonly alc: string | undefined;
  readonly system: string | undefined;
}

export interface Voucher extends Pointer, Traits {
  readonly attributes: Node["attributes"];
  details: PlannedDetail[];
  readonly held: Sum;
}

/** A plan says what an extract will hold. It has pointers and sums, but never the records. */
export interface ExtractPlan {
  readonly vouchers: readonly Voucher[];
  /** These are the details of a Detail Only extract. */
  readonly details: readonly PlannedDetail[];
  readonly control: Sum;
  readonly lastDate: string | undefined;
  readonly notices: readonly string[];
}

/** This holds what one page of transactions adds to a plan. */
interface Choices {
  readonly details: readonly PlannedDetail[];
  readonly control: SumData;
  readonly dates: readonly string[];
  /** Each voucher is named by its place among those selected. */
  readonly held: readonly (readonly [voucher: number, details: readonly PlannedDetail[], sum: SumData])[];
}

const NOTICES_SHOWN = 20;
const inTurn = (a: Pointer, b: Pointer): number => a.batch - b.batch || a.position - b.position;

export async function planExtract(collections: Collections, selection: Selection): Promise<ExtractPlan> {
  const byNumber = await indexVouchers(collections);
  const vouchers =
    selection.type === "detail" ? [] : [...byNumber.values()].flat().filter(selector(selection)).sort(inTurn);
  const control = Sum.of(vouchers.map(({ attributes }) => ({ name: "Summary", attributes })));
  const details: PlannedDetail[] = [];
  const dates = new Set(vouchers.map(({ date }) => date));

  const wantsDetails = selection.type === "detail" || (selection.type === "summary-and-detail" && vouchers.length > 0);
  const digest = (entries: Entries): Promise<Choices> => chooseAmong(entries, selection, byNumber, vouchers);
  for await (const page of wantsDetails ? await collections.scan(TRANSACTIONS, digest) : []) {
    for (const detail of page.details) details.push(detail);
    control.addData(page.control);
    for (const date of page.dates) dates.add(date);
    for (const [place, own, sum] of page.held) {
      const voucher = vouchers[place] as Voucher;
      voucher.details = voucher.details.concat(own);
      voucher.held.addData(sum);
    }
  }

  for (const voucher of vouchers) admitCompanions(voucher);
  const notices = dropPartialDetails(vouchers);
  for (const voucher of vouchers) voucher.details.sort(inTurn);
  return { vouchers, details: details.sort(inTurn), control, lastDate: [...dates].sort().at(-1), notices };
}

async function chooseAmong(
  entries: Entries,
  selection: Selection,
  byNumber: ReadonlyMap<string, Voucher[]>,
  vouchers: readonly Voucher[],
): Promise<Choices> {
  const selects = selector(selection);
  const details: PlannedDetail[] = [];
  const control = new Sum();
  const dates = new Set<string>();
  const shares = new Map(vouchers.map((voucher) => [voucher, { details: [] as PlannedDetail[], held: new Sum() }]));
  for await (const [pointer, appearance] of appearancesIn(entries)) {
    const own = ownTraits(appearance.node, appearance.voucherSystem);
    const choose = (list: PlannedDetail[], at?: number): void => {
      const last = list.at(-1);
      if (last?.key !== pointer.key || last.index !== pointer.index)
        list.push({ ...pointer, chosen: [], companions: [] });
      if (at !== undefined) list.at(-1)?.chosen.push(at);
    };
    const isUpdateAlone = appearance.transactions.length === 0;
    if (isUpdateAlone && selection.type === "detail" && selects({ ...own, date: own.date ?? lastResort(appearance) }))
      choose(details);
    const companions: number[] = [];
    let host: PlannedDetail[] | undefined;
    for (const [at, transaction] of appearance.transactions.entries()) {
      const voucher = voucherOf(transaction, own, byNumber);
      const share = voucher && shares.get(voucher);
      if (transaction.voucher === undefined && !isAccountable(transaction.node)) companions.push(at);
      if (selection.type === "detail") {
        const date = own.date ?? voucher?.date ?? transaction.voucher?.date ?? lastResort(appearance, transaction);
        if (!selects({ date, alc: own.alc ?? voucher?.alc, system: own.system ?? voucher?.system })) continue;
        choose(details, at);
        control.add(transaction.node);
        dates.add(date);
      } else if (share !== undefined) {
        choose(share.details, at);
        share.held.add(transaction.node);
        host ??= share.details;
      }
    }
    for (const at of companions) host?.at(-1)?.companions.push(at);
  }
  const held = [...shares.values()].flatMap((share, place) =>
    share.details.length === 0 ? [] : [[place, share.details, share.held.toData()] as const],
  );
  return { details, control: control.toData(), dates: [...dates], held };
}

async function* appearancesIn(entries: Entries): AsyncGenerator<[Pointer, Appearance]> {
  for await (const { key, value } of entries)
    for (const [index, appearance] of decode(value).entries())
      yield [{ key, index, batch: appearance.batch, position: appearance.position }, appearance];
}

/** Indexes all vouchers by date and number. Those that are not selected still supply traits for their transactions. */
async function indexVouchers(collections: Collections): Promise<Map<string, Voucher[]>> {
  const byNumber = new Map<string, Voucher[]>();
  for await (const page of await collections.scan(VOUCHERS, vouchersIn)) {
    for (const voucher of page) {
      const name = `${voucher.attributes.SummaryDate}/${voucher.attributes.SummaryNumber}`;
      if (!byNumber.has(name)) byNumber.set(name, []);
      byNumber.get(name)?.push({ ...voucher, details: [], held: new Sum() });
    }
  }
  return byNumber;
}

async function vouchersIn(entries: Entries): Promise<Omit<Voucher, "details" | "held">[]> {
  const vouchers: Omit<Voucher, "details" | "held">[] = [];
  for await (const [pointer, { node }] of appearancesIn(entries)) {
    const { attributes } = node;
    const { date = attributes.SummaryDate ?? "", ...traits } = ownTraits(node);
    vouchers.push({ ...pointer, ...traits, date, attributes });
  }
  return vouchers;
}

type OwnTraits = Omit<Traits, "date"> & { readonly date: string | undefined };

function ownTraits(node: Node, voucherSystem?: string): OwnTraits {
  const system = inputSystemOf(node) ?? voucherSystem;
  return { date: businessDateOf(node), alc: alcOf(node), system: system && systemKey(system) };
}

/** Returns a fallback date for a transaction that has neither a business date nor a voucher. */
function lastResort({ node, asOf }: Appearance, transaction?: Transaction): string {
  const { DepositDate, SettlementDate, TransactionDate } = transaction?.node.attributes ?? {};
  return DepositDate ?? SettlementDate ?? TransactionDate ?? node.attributes.InitiationDate ?? asOf.slice(0, 10);
}

function selector({ from, to, alcs, inputSystems }: Selection): (traits: Traits) => boolean {
  const [wantedAlcs, wantedSystems] = [new Set(alcs), new Set(inputSystems.map(systemKey))];
  const among = (wanted: ReadonlySet<string>, value = ""): boolean => wanted.size === 0 || wanted.has(value);
  return ({ date, alc, system }) =>
    date >= (from ?? date) && date <= (to ?? date) && among(wantedAlcs, alc) && among(wantedSystems, system);
}

/** Numbers are unique to no more than a depositor, so the ALC and input system break ties. A tie is left unjoined. */
function voucherOf(
  { voucher: link }: Transaction,
  { alc, system }: OwnTraits,
  byNumber: ReadonlyMap<string, Voucher[]>,
): Voucher | undefined {
  if (link === undefined) return undefined;
  let candidates = (byNumber.get(`${link.date}/${link.number}`) ?? []).filter((voucher) =>
    link.id === undefined
      ? alc === undefined || voucher.alc === undefined || voucher.alc === alc
      : voucher.attributes.ID === link.id && voucher.attributes.IsCredit === link.isCredit,
  );
  for (const agrees of [(each: Voucher) => each.alc === alc, (each: Voucher) => each.system === system])
    if (candidates.some(agrees)) candidates = candidates.filter(agrees);
  const [only, rival] = candidates;
  return rival === undefined ? only : undefined;
}

function admitCompanions({ attributes, details, held }: Voucher): void {
  const count = details.reduce((sum, { companions }) => sum + companions.length, held.count);
  if (`${count}` !== attributes.TotalCount) return;
  held.count = count;
  for (const { chosen, companions } of details) {
    for (const at of companions) chosen.push(at);
    chosen.sort((a, b) => a - b);
  }
}

/** With only some of its details, a voucher would fail its own control totals wherever the extract is read. */
function dropPartialDetails(vouchers: readonly Voucher[]): string[] {
  const notices: string[] = [];
  for (const voucher of vouchers) {
    const { attributes, held } = voucher;
    const amount = centsIn(attributes.TotalAmount) ?? 0n;
    const addsUp = held.netsTo(amount, attributes.IsCredit) || held.gross === amount;
    if (held.count === 0 || (addsUp && `${held.count}` === attributes.TotalCount)) continue;
    voucher.details = [];
    notices.push(
      `Voucher ${attributes.SummaryNumber} of ${attributes.SummaryDate} is written without details: it states ` +
        `${attributes.TotalCount} for ${formatCents(amount)}, and those stored are ${held.count} for ${formatCents(held.gross)}.`,
    );
  }
  const more = notices.length - NOTICES_SHOWN;
  return more > 0 ? [...notices.slice(0, NOTICES_SHOWN), `The same holds for ${more} more.`] : notices;
}
