import { amountsDiffer, type Finding } from "../../../rules/finding.ts";
import { instantOf, TREASURY_TIME_ZONE } from "../../../values/dates.ts";
import { formatCents } from "../../../values/money.ts";
import type { Movement } from "../../format.ts";
import type { Element } from "../layouts/element.ts";
import { controlAmount } from "../layouts/money.ts";
import { inputSystemOf, type Node } from "../layouts/node.ts";
import { BusinessTransaction, FinancialTransaction, Summary } from "../layouts/transmission.ts";
import { type Appearance, type Identity, identityOf, type Transaction, type VoucherLink } from "../ledger/stored.ts";
import { RULES } from "../rules/index.ts";
import { keepingPii, publicValues } from "./pii.ts";
import { merged } from "./updates.ts";

/** A copy is a voucher, a financial transaction with its business transaction, or an update with no financial transaction. */
interface Copy {
  readonly appearance: Appearance;
  readonly transaction?: Transaction | undefined;
  /** This is set if the copy is from the file that is being judged. */
  readonly line?: number;
}

export interface CopyOutcome {
  /** This is the same object for every copy of one record. */
  readonly identity: object;
  readonly firstBatch: number;
  readonly findings: Finding[];
  /** The movements say what the copy did to the ledger, besides adding itself. */
  readonly movements: Pick<Movement, "kind" | "amount">[];
}

/** This is the current copy of one record, with what all its copies have shown of its identity. */
interface Held {
  copy: Copy;
  identity: Identity;
}

/** This holds the records under one ledger key while a file's copies arrive. The copy from the latest extract is kept. */
export class Copies {
  /** The records are in the order in which they were last reported. */
  private readonly held = new Set<Held>();
  private readonly byName = new Map<string, Held[]>();
  /** This caches where the owners of two copies differ, so they are compared once however many transactions they share. */
  private readonly compared = new WeakMap<Appearance, WeakMap<Appearance, string | undefined>>();

  constructor(stored: readonly Appearance[]) {
    for (const appearance of stored) {
      if (appearance.transactions.length === 0) this.hold({ appearance });
      for (const transaction of appearance.transactions) this.hold({ appearance, transaction });
    }
  }

  /** Returns the number of vouchers or financial transactions that are held. */
  get records(): number {
    return [...this.held].filter(({ copy }) => recordOf(copy).name !== BusinessTransaction.name).length;
  }

  add(copy: Copy): CopyOutcome {
    const identity = identityOf(copy.appearance, copy.transaction);
    const [held, ...others] = this.matching(copy, identity);
    if (held === undefined)
      return { identity: this.hold(copy), firstBatch: copy.appearance.batch, findings: [], movements: [] };
    const prior = held.copy;
    const { firstBatch } = prior.transaction ?? prior.appearance;
    const outdated = momentOf(copy.appearance) < momentOf(prior.appearance);
    const [stands, yields] = outdated ? [prior, copy] : [copy, prior];
    const merges = isUpdate(copy) || isUpdate(prior);
    const ownersDiffer = this.mergeOwners(stands.appearance, yields.appearance, merges);
    const findings = findingsOn(copy, prior, outdated, merges ? undefined : ownersDiffer);
    const movements: CopyOutcome["movements"] = [
      { kind: outdated ? "notStored" : "replaced", amount: controlAmount(recordOf(yields)) },
    ];
    const transaction = stands.transaction &&
      yields.transaction && {
        node: combined(stands.transaction.node, yields.transaction.node, FinancialTransaction, merges),
        voucher: fullerLink(stands.transaction.voucher, yields.transaction.voucher),
        firstBatch,
      };
    if (transaction === undefined) stands.appearance.firstBatch = firstBatch;
    stands.appearance.voucherSystem ??= inputSystemOf(stands.appearance.node) ? undefined : systemOf(yields.appearance);
    held.copy = { ...stands, transaction };
    held.identity = identityOf(stands.appearance, transaction);
    this.held.delete(held);
    this.held.add(held);
    for (const twin of others.filter((other) => isStoredAgain(other.identity, held.identity))) {
      const amount = controlAmount(recordOf(twin.copy));
      this.drop(twin);
      movements.push({ kind: "removed", amount });
      findings.push({ rule: RULES.storedTwice, detail: `It is for ${formatCents(amount ?? 0n)}.` });
    }
    return { identity: held, firstBatch, findings, movements };
  }

  appearances(): Appearance[] {
    const held = new Map<Appearance, Transaction[]>();
    for (const { appearance, transaction } of Array.from(this.held, ({ copy }) => copy)) {
      if (!held.has(appearance)) held.set(appearance, []);
      if (transaction !== undefined) held.get(appearance)?.push(transaction);
    }
    return Array.from(held, ([appearance, transactions]) => ({ ...appearance, transactions }));
  }

  private hold(copy: Copy): Held {
    const held = { copy, identity: identityOf(copy.appearance, copy.transaction) };
    this.held.add(held);
    const named = this.byName.get(held.identity.name);
    if (named === undefined) this.byName.set(held.identity.name, [held]);
    else named.push(held);
    return held;
  }

  private drop(held: Held): void {
    this.held.delete(held);
    const named = this.byName.get(held.identity.name) as Held[];
    named.splice(named.indexOf(held), 1);
  }

  /** Returns the records that a copy may be of, the closest match first. */
  private matching(copy: Copy, identity: Identity): Held[] {
    const closeness = ({ identity: other }: Held): number =>
      Number(other.voucher === identity.voucher) + 2 * Number(other.system === identity.system);
    const candidates = (this.byName.get(identity.name) ?? []).filter((held) =>
      mayBeOne(held.identity, identity, isUpdate(copy) || haveOneAmount(held.copy, copy)),
    );
    return candidates.sort((a, b) => closeness(b) - closeness(a));
  }

  private mergeOwners(stands: Appearance, yields: Appearance, merges: boolean): string | undefined {
    if (stands === yields) return undefined;
    const compared = this.compared.get(stands) ?? new WeakMap<Appearance, string | undefined>();
    this.compared.set(stands, compared);
    if (!compared.has(yields)) {
      const element = stands.node.name === Summary.name ? Summary : BusinessTransaction;
      compared.set(yields, firstDifference(stands.node, yields.node, element));
      stands.node = combined(stands.node, yields.node, element, merges);
    }
    return compared.get(yields);
  }
}

const recordOf = (copy: Copy): Node => (copy.transaction ?? copy.appearance).node;

const isUpdate = ({ appearance }: Copy): boolean => appearance.node.attributes.IsUpdate === "1";
const systemOf = ({ node, voucherSystem }: Appearance): string | undefined => inputSystemOf(node) ?? voucherSystem;
const momentOf = ({ instant, asOf }: Appearance): string => instant ?? instantOf(asOf, TREASURY_TIME_ZONE) ?? asOf;

function combined(stands: Node, yields: Node, element: Element, merges: boolean): Node {
  return keepingPii(merges ? merged(yields, stands, element) : stands, yields, element);
}

function haveOneAmount(a: Copy, b: Copy): boolean {
  const amount = controlAmount(recordOf(a));
  return amount !== undefined && amount === controlAmount(recordOf(b));
}

/**
 * A copy that names no voucher may be of any voucher. A copy that names no input system is known by its voucher, or else by
 * another sign: it is an update, or it has the same amount.
 */
function mayBeOne(a: Identity, b: Identity, hasOtherSign: boolean): boolean {
  const onBoth = a.voucher !== undefined && b.voucher !== undefined;
  if (onBoth && a.voucher !== b.voucher) return false;
  return a.system === b.system || ((a.system === undefined || b.system === undefined) && (onBoth || hasOtherSign));
}

/** Rule set 1 stored a transaction twice when one of its copies named the input system only on its voucher. */
function isStoredAgain(other: Identity, kept: Identity): boolean {
  return (
    other.system === undefined &&
    kept.system !== undefined &&
    other.voucher !== undefined &&
    other.voucher === kept.voucher
  );
}

function findingsOn(copy: Copy, prior: Copy, outdated: boolean, ownersDiffer: string | undefined): Finding[] {
  const other = prior.line === undefined ? `came in batch ${prior.appearance.batch}` : `is on line ${prior.line}`;
  const [record, priorRecord] = [recordOf(copy), recordOf(prior)];
  const differs = (copy.transaction && firstDifference(record, priorRecord, FinancialTransaction)) ?? ownersDiffer;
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

/** A Detail Only copy does not undo what a Summary and Detail copy told of the voucher. */
function fullerLink(stands: VoucherLink | undefined, other: VoucherLink | undefined): VoucherLink | undefined {
  return stands?.id !== undefined ? stands : (other ?? stands);
}
