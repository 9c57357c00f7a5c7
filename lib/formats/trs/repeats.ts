import { amountsDiffer, type Finding } from "../../edits/finding.ts";
import { controlAmount } from "./money.ts";
import { businessDateOf, type Node } from "./node.ts";
import { keepingPii, publicValues } from "./pii.ts";
import { RULES } from "./rules.ts";
import type { Element } from "./schema/element.ts";
import { BusinessTransaction, FinancialTransaction, Summary } from "./schema/transmission.ts";
import { type Appearance, identityOf, type Transaction, type VoucherLink } from "./stored.ts";

/** A voucher, a financial transaction with its business transaction, or an update that has none. */
interface Copy {
  readonly appearance: Appearance;
  readonly transaction?: Transaction | undefined;
  /** Set if it is from the file being judged. */
  readonly line?: number;
}

export interface Arrival {
  readonly identity: string;
  readonly firstBatch: number;
  readonly findings: Finding[];
}

/** What stands under one ledger key, as the copies in a file arrive. The copy from the latest extract stands. */
export class Standing {
  private readonly copies = new Map<string, Copy>();
  /** Where the owners of two copies differ, worked out once however many transactions they share. */
  private readonly compared = new WeakMap<Appearance, WeakMap<Appearance, string | undefined>>();

  constructor(stored: readonly Appearance[]) {
    for (const appearance of stored) {
      if (appearance.transactions.length === 0) this.copies.set(keyOf({ appearance }), { appearance });
      for (const transaction of appearance.transactions)
        this.copies.set(keyOf({ appearance, transaction }), { appearance, transaction });
    }
  }

  /** How many vouchers or financial transactions stand. */
  get records(): number {
    return [...this.copies.values()].filter((copy) => recordOf(copy).name !== BusinessTransaction.name).length;
  }

  add(copy: Copy): Arrival {
    const identity = keyOf(copy);
    const prior = this.copies.get(identity);
    if (prior === undefined) {
      this.copies.set(identity, copy);
      return { identity, firstBatch: copy.appearance.batch, findings: [] };
    }
    const { firstBatch } = prior.transaction ?? prior.appearance;
    const outdated = copy.appearance.asOf < prior.appearance.asOf;
    const [stands, yields] = outdated ? [prior, copy] : [copy, prior];
    const ownersDiffer = this.mergeOwners(stands.appearance, yields.appearance);
    const findings = findingsOn(copy, prior, outdated, ownersDiffer);
    const transaction = stands.transaction &&
      yields.transaction && {
        node: keepingPii(stands.transaction.node, yields.transaction.node, FinancialTransaction),
        voucher: fullerLink(stands.transaction.voucher, yields.transaction.voucher),
        firstBatch,
      };
    if (transaction === undefined) stands.appearance.firstBatch = firstBatch;
    this.copies.delete(identity);
    this.copies.set(identity, { ...stands, transaction });
    return { identity, firstBatch, findings };
  }

  appearances(): Appearance[] {
    const held = new Map<Appearance, Transaction[]>();
    for (const { appearance, transaction } of this.copies.values()) {
      if (!held.has(appearance)) held.set(appearance, []);
      if (transaction !== undefined) held.get(appearance)?.push(transaction);
    }
    return Array.from(held, ([appearance, transactions]) => ({ ...appearance, transactions }));
  }

  private mergeOwners(stands: Appearance, yields: Appearance): string | undefined {
    if (stands === yields) return undefined;
    const compared = this.compared.get(stands) ?? new WeakMap<Appearance, string | undefined>();
    this.compared.set(stands, compared);
    if (!compared.has(yields)) {
      const element = stands.node.name === Summary.name ? Summary : BusinessTransaction;
      compared.set(yields, firstDifference(stands.node, yields.node, element));
      stands.node = keepingPii(stands.node, yields.node, element);
    }
    return compared.get(yields);
  }
}

const recordOf = (copy: Copy): Node => (copy.transaction ?? copy.appearance).node;

function keyOf({ appearance: { node }, transaction }: Copy): string {
  const identity = identityOf(node, transaction?.node);
  return transaction === undefined && node.name !== Summary.name ? `${identity}${businessDateOf(node)}` : identity;
}

function findingsOn(copy: Copy, prior: Copy, outdated: boolean, ownersDiffer: string | undefined): Finding[] {
  const other = prior.line === undefined ? `came in batch ${prior.appearance.batch}` : `is on line ${prior.line}`;
  const [record, priorRecord] = [recordOf(copy), recordOf(prior)];
  const isUpdate = [copy, prior].some(({ appearance }) => appearance.node.attributes.IsUpdate === "1");
  const differs =
    (copy.transaction && firstDifference(record, priorRecord, FinancialTransaction)) ??
    (isUpdate ? undefined : ownersDiffer) ??
    (conflict(copy.transaction?.voucher, prior.transaction?.voucher) ? "its voucher" : undefined);
  if (differs === undefined)
    return prior.line === undefined ? [] : [{ rule: RULES.repeatedInFile, detail: `The other copy ${other}.` }];
  const [now = 0n, before = 0n] = [controlAmount(record), controlAmount(priorRecord)];
  return [
    {
      rule: outdated ? RULES.outdatedRepeat : RULES.changedRepeat,
      detail: `The other copy ${other}, and first differs in ${differs}.`,
      ...amountsDiffer(now, before),
    },
  ];
}

/** Says where, but never what: the value may be a name or a number that reports must not show. */
function firstDifference(a: Node, b: Node, element: Element): string | undefined {
  if (a === b || JSON.stringify(a) === JSON.stringify(b)) return undefined;
  const [fewer, more] = [a, b].map((node) => [...publicValues(node, element)]).sort((x, y) => x.length - y.length);
  const [where] =
    more?.find(([where, value], at) => {
      const [otherWhere, otherValue] = fewer?.[at] ?? [];
      return where !== otherWhere || value !== otherValue;
    }) ?? [];
  return where;
}

function conflict(a: VoucherLink | undefined, b: VoucherLink | undefined): boolean {
  return a !== undefined && b !== undefined && (a.date !== b.date || a.number !== b.number);
}

/** A Detail Only copy does not undo what a Summary and Detail copy told of the voucher. */
function fullerLink(stands: VoucherLink | undefined, other: VoucherLink | undefined): VoucherLink | undefined {
  return stands?.id !== undefined || conflict(stands, other) ? stands : (other ?? stands);
}
