import type { Input } from "../../../input/input.ts";
import { readXml } from "../../../input/xml.ts";
import { fellWith } from "../../../rules/finding.ts";
import type { Rule } from "../../../rules/rule.ts";
import { instantOf, TREASURY_TIME_ZONE } from "../../../values/dates.ts";
import { formatCents } from "../../../values/money.ts";
import type { BatchContext, Place, Sink } from "../../format.ts";
import { Sum } from "../layouts/money.ts";
import { inputSystemOf, type Node } from "../layouts/node.ts";
import { Batch, BusinessTransaction, FinancialTransaction, Summary, Transmission } from "../layouts/transmission.ts";
import { ledgerKeyOf, linkTo } from "../ledger/stored.ts";
import { TRANSMISSION_TOTALS, VOUCHER_TOTALS } from "../rules/control-totals.ts";
import { RULES } from "../rules/index.ts";
import { findingOutcome, recordOutcome } from "../write/outcomes.ts";
import { Assembler, type Listener } from "./assemble.ts";
import type { AttributeEvidence, ElementContext, Located } from "./element-context.ts";
import { Packer, type Payload } from "./payloads.ts";

/** This holds what is known of the extract once it has been read. */
export interface TrsReading {
  readonly extractType: "Summary Only" | "Detail Only" | "Summary and Detail" | "Empty";
  readonly id: string;
  readonly timestamp: string;
  /** This is the timestamp in UTC. A timestamp with no zone is read as Eastern Time. */
  readonly instant: string | undefined;
  /** These are the control totals as counted. The amount is null if any amount could not be read. */
  readonly totalCount: number;
  readonly totalAmount: string | null;
  /** This is the line of the first error that rejects the whole extract. */
  readonly fault?: number | undefined;
  /** This says whether some transactions were handed on before their voucher turned out to be rejected. */
  readonly orphans: boolean;
  /** A voucher names its input system after its details. Each pair holds from the voucher at that position on. */
  readonly voucherSystems: readonly (readonly [position: number, system: string | null])[];
}

/** A note in a group of this name says that the voucher at that position is rejected. */
export const REJECTED_VOUCHER = "rejected/";

/** A scope tracks the extract, a voucher or a transaction while it is read. */
interface Scope {
  readonly at: Located;
  readonly details: Sum;
  /** These are the lines of the scope's own first error, and of the first error in a transaction within it. */
  fault?: number;
  faultWithin?: number;
  warned?: boolean;
  handedOn?: boolean;
  /** This is true if a business transaction within the scope names no input system. */
  lendsSystem?: boolean;
}

/** Every edit but those of repeats runs here, since a voucher's details stream past before the voucher ends. */
export async function readExtract(input: Input, sink: Sink, context: BatchContext): Promise<TrsReading> {
  const reader = new ExtractReader(sink, context);
  const assembler = new Assembler(reader, context.settings);
  await readXml(
    input,
    { namespaces: true, settings: context.settings },
    {
      open: (tag) => assembler.open(tag),
      text: (text) => assembler.text(text),
      close: () => assembler.close(),
      drain: () => sink.drain(),
    },
  );
  return reader.reading as TrsReading;
}

class ExtractReader implements Listener {
  reading: TrsReading | undefined;
  readonly year: number;
  private readonly sink: Sink;
  private readonly context: BatchContext;
  private readonly scopes: Scope[] = [];
  private readonly vouchers = new Sum();
  private readonly packer = new Packer();
  private transactions = 0;
  /** These are the financial transactions of the business transaction that is open. */
  private pending: Scope[] = [];
  private batch: Node | undefined;
  private orphans = false;
  private readonly voucherSystems: [position: number, system: string | null][] = [];

  constructor(sink: Sink, context: BatchContext) {
    this.sink = sink;
    this.context = context;
    this.year = Number(context.received.day.slice(0, 4));
  }

  opened(at: Located): void {
    if (at.element === Batch) this.batch = at.node;
    else if (isScope(at)) this.scopes.push({ at, details: new Sum() });
  }

  found(rule: Rule, evidence: AttributeEvidence, at: Located, line: number): void {
    const scope = this.scopes.at(-1) as Scope;
    if (rule.severity === "error") scope.fault ??= line;
    else scope.warned = true;
    this.sink.settle(findingOutcome(rule, evidence, at, line, scope.at.node));
  }

  notChecked(rule: Rule, reason: string): void {
    this.context.notChecked(rule, reason);
  }

  closed(at: Located, context: ElementContext): void {
    const scope = this.scopes.at(-1) as Scope;
    if (scope.at !== at) return;
    if (at.element === Summary) this.closeVoucher(scope, context);
    else if (at.element === Transmission) this.closeTransmission(scope, context);
    else if (at.element === FinancialTransaction) this.pending.push(scope);
    else this.closeBusiness(scope, this.scopes.at(-2) as Scope);
    this.scopes.pop();
  }

  private closeBusiness(business: Scope, owner: Scope): void {
    const transactions = this.pending;
    this.pending = [];
    for (const { at } of transactions) owner.details.add(at.node);
    const fault = business.fault ?? transactions.find((each) => each.fault !== undefined)?.fault;
    const voucher = owner.at.element === Summary ? owner : undefined;
    if (fault !== undefined) {
      if (voucher !== undefined) voucher.faultWithin ??= fault;
      for (const each of transactions) this.reject(each, RULES.fellWithBusiness, fault);
      this.transactions += transactions.length;
      return;
    }
    const { node } = business.at;
    const group = ledgerKeyOf(node);
    this.add(business.at, group, 0, {
      node: { ...node, children: node.children?.filter(({ name }) => name !== FinancialTransaction.name) },
      warned: business.warned,
      batchId: this.batch?.attributes.ID,
      voucher: voucher && linkTo(voucher.at.node),
      voucherPosition: voucher?.at.position,
    });
    for (const [index, { at, warned }] of transactions.entries())
      this.add(at, group, ++this.transactions, { node: at.node, warned }, index + 1);
    owner.handedOn = true;
    owner.lendsSystem ||= inputSystemOf(node) === undefined;
  }

  private closeVoucher(voucher: Scope, context: ElementContext): void {
    const { at, details } = voucher;
    context.runRules(VOUCHER_TOTALS, at.node, details);
    this.vouchers.add(at.node);
    const system = inputSystemOf(at.node) ?? null;
    if (voucher.lendsSystem && system !== (this.voucherSystems.at(-1)?.[1] ?? null))
      this.voucherSystems.push([at.position, system]);
    const fault = voucher.fault ?? voucher.faultWithin;
    if (fault === undefined) {
      this.add(at, ledgerKeyOf(at.node), this.vouchers.count, { node: at.node, warned: voucher.warned });
      return;
    }
    this.reject(voucher, RULES.fellWithDetail, fault);
    if (!voucher.handedOn) return;
    this.orphans = true;
    this.sink.add({ position: at.position, line: fault, group: REJECTED_VOUCHER + at.position, ordinal: 0, text: "" });
  }

  private closeTransmission(transmission: Scope, context: ElementContext): void {
    const { node } = transmission.at;
    const hasVouchers = this.vouchers.count > 0;
    const held = hasVouchers ? this.vouchers : transmission.details;
    context.runRules(TRANSMISSION_TOTALS, node, held);
    const withDetails = hasVouchers ? "Summary and Detail" : "Detail Only";
    this.reading = {
      extractType: this.batch !== undefined ? withDetails : hasVouchers ? "Summary Only" : "Empty",
      id: node.attributes.ID ?? "",
      timestamp: node.attributes.TransmissionTimestamp ?? "",
      instant: instantOf(node.attributes.TransmissionTimestamp ?? "", TREASURY_TIME_ZONE),
      totalCount: held.count,
      totalAmount: held.known ? formatCents(held.gross) : null,
      fault: transmission.fault,
      orphans: this.orphans,
      voucherSystems: this.voucherSystems,
    };
  }

  private reject({ at, fault }: Scope, consequence: Rule, causeLine: number): void {
    this.sink.settle(recordOutcome(at, at.node, true, fault === undefined ? [fellWith(consequence, causeLine)] : []));
  }

  private add({ position, line }: Place, group: string, ordinal: number, payload: Payload, turn = 0): void {
    this.sink.add({ position, line, group, ordinal, text: this.packer.pack(group, turn, payload) });
  }
}

export function systemOfVoucher({ voucherSystems }: TrsReading, position: number): string | undefined {
  let [low, high] = [0, voucherSystems.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((voucherSystems[middle]?.[0] ?? 0) <= position) low = middle + 1;
    else high = middle;
  }
  return voucherSystems[low - 1]?.[1] ?? undefined;
}

function isScope({ element }: Located): boolean {
  return (
    element === FinancialTransaction ||
    element === BusinessTransaction ||
    element === Summary ||
    element === Transmission
  );
}
