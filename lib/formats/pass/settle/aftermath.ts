import { indexBy } from "../../../collections/index-by.ts";
import { readStored } from "../../../core/format-version.ts";
import type { Evidence } from "../../../rules/evidence.ts";
import { runRules } from "../../../rules/runner.ts";
import { toCents } from "../../../values/money.ts";
import { lookupOf, referrersGroup } from "../ledger/keys.ts";
import type { StoredReferrers } from "../ledger/stored.ts";
import type { PassRecord } from "../read/record.ts";
import type { Aftermath } from "../rules/aftermath.ts";
import { INELIGIBILITY_YEAR } from "../rules/batch.ts";
import type { Claim, Disbursement } from "../rules/claim.ts";
import type { PolicyRecords } from "../rules/policy.ts";
import { type SettledPolicy, standingAfter } from "./history.ts";
import { REFERRERS } from "./indexes.ts";
import { checkOf, dollars, removedByClaims, removedByDelete, removedByPayments, storedCheckOf } from "./removals.ts";
import { brokenChildren } from "./stored-children.ts";

interface Payment {
  readonly claim: number | undefined;
  /** The name is made of the check and the amount. */
  readonly name: string;
  readonly record?: PassRecord;
  readonly where: string;
}

class PolicyAftermath implements Aftermath {
  private readonly settled: SettledPolicy;
  /** The cluster holds this policy and those that are settled with it. */
  private readonly cluster: readonly SettledPolicy[];
  private removals: Map<PassRecord, Evidence | undefined> | undefined;
  private children: Map<PassRecord, Evidence> | undefined;
  private twins: Map<PassRecord, Evidence> | undefined;
  private twinsInClaims: Map<PassRecord, Evidence> | undefined;

  constructor(settled: SettledPolicy, cluster: readonly SettledPolicy[]) {
    this.settled = settled;
    this.cluster = cluster;
  }

  removedBy(record: PassRecord): Evidence | undefined {
    this.removals ??= this.findRemovals();
    return this.removals.get(record);
  }

  childrenBrokenBy(parent: PassRecord): Evidence | undefined {
    this.children ??= brokenChildren(this.settled.policy, this.settled.survivors, this.settled.displaced);
    return this.children.get(parent);
  }

  twinOf(disbursement: Disbursement): Evidence | undefined {
    this.twins ??= this.findTwins();
    return this.twins.get(disbursement);
  }

  twinInClaimOf(disbursement: Disbursement): Evidence | undefined {
    this.twinsInClaims ??= new Map(this.settled.claims.flatMap(twinsWithin));
    return this.twinsInClaims.get(disbursement);
  }

  orphans(): Evidence | undefined {
    const { key, batch, facts, producer } = this.settled.policy;
    if (producer?.rejected === false) return undefined;
    const group = referrersGroup(batch.year, key);
    const listed = (year?: number): StoredReferrers["referrers"] =>
      readStored<StoredReferrers>(facts.stored(lookupOf(group, year)))?.referrers ?? [];
    const together = new Set(this.cluster.map(({ policy }) => policy.key));
    const [first, ...others] = [
      ...listed().filter(({ holder }) => !together.has(holder)),
      ...this.cluster.flatMap((each) =>
        standingAfter(each)
          .records.filter((record) => REFERRERS.groupOf(record, batch.year) === group)
          .map((record) => REFERRERS.rowOf(record, each.policy)),
      ),
      ...listed(INELIGIBILITY_YEAR),
    ];
    if (first === undefined) return undefined;
    const more = others.length > 0 ? `, and so do ${others.length} more` : "";
    return { detail: `${first.type} ${first.key} of ${first.holder} names it${more}.` };
  }

  private findRemovals(): Map<PassRecord, Evidence | undefined> {
    const { policy, claims, displaced } = this.settled;
    if (displaced.length === 0) return new Map();
    const p49 = policy.ofType("P49").find(({ rejected }) => !rejected);
    const byPayments = removedByPayments(displaced);
    if (p49 !== undefined) return new Map([[p49, removedByDelete(displaced)], ...byPayments]);
    const accepted = claims.filter(({ rejected }) => !rejected);
    return new Map([...removedByClaims(accepted, displaced), ...byPayments]);
  }

  private findTwins(): Map<PassRecord, Evidence> {
    const stored = this.settled.survivors.flatMap((record): Payment[] => {
      const [check, amount] = [storedCheckOf(record), toCents(record.amount ?? "0")];
      const where = `P20A ${record.key} of claim ${record.claim}, accepted in batch ${record.batch},`;
      return check && amount > 0n ? [{ claim: record.claim, name: `${check} ${amount}`, where }] : [];
    });
    if (stored.length === 0 && this.settled.claims.length < 2) return new Map();
    const sent = this.settled.claims.flatMap(({ rejected, number, disbursements }) =>
      disbursements.flatMap((record): Payment[] => {
        const [check, amount = 0n] = [checkOf(record), record.disbursementAmount];
        const where = `The P20A of claim ${number} at line ${record.line}`;
        return !rejected && check && amount > 0n ? [{ claim: number, name: `${check} ${amount}`, record, where }] : [];
      }),
    );
    const byName = indexBy([...stored, ...sent], ({ name }) => name);
    const twins = new Map<PassRecord, Evidence>();
    for (const { claim, name, record } of sent) {
      const twin = byName.get(name)?.find((other) => other.claim !== claim);
      if (twin !== undefined) twins.set(record as PassRecord, { detail: `${twin.where} has them too.` });
    }
    return twins;
  }
}

/** Returns each disbursement that has the check, date and amount of an earlier one of the claim. */
function twinsWithin({ disbursements }: Claim): [PassRecord, Evidence][] {
  const checks = disbursements.filter((each) => checkOf(each) !== undefined && (each.disbursementAmount ?? 0n) > 0n);
  const alike = indexBy(checks, (each) => `${checkOf(each)} ${each.disbursementAmount}`);
  return [...alike.values()].flatMap(([first, ...twins]) =>
    twins.map((twin): [PassRecord, Evidence] => {
      const amount = dollars(twin.disbursementAmount ?? 0n);
      return [twin, { detail: `The P20A at line ${first?.line} has them too, so its ${amount} counts twice.` }];
    }),
  );
}

/** Runs the warnings of the `aftermath` stage on a policy's accepted records. */
export function warnOfAftermath(settled: SettledPolicy, cluster: readonly SettledPolicy[]): void {
  const { policy, claims } = settled;
  if (!mayHaveAftermath(policy, claims)) return;
  const aftermath = new PolicyAftermath(settled, cluster);
  for (const record of policy.records)
    if (!record.rejected) runRules(record.type.byScope.aftermath, record, aftermath, policy.batch);
}

/** Each of those warnings compares a record with what is stored, with another claim, or with another check of its claim. */
function mayHaveAftermath({ before }: PolicyRecords, claims: readonly Claim[]): boolean {
  return before.records.length > 0 || claims.length > 1 || claims.some(hasSeveralChecks);
}

function hasSeveralChecks({ disbursements }: Claim): boolean {
  return disbursements.length > 1 && disbursements.filter((each) => each.escrowCheckNumber !== undefined).length > 1;
}
