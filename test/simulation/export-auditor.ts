import { laneName } from "../../lib/ledger/lane.ts";
import { formatCents, toCents } from "../../lib/values/money.ts";
import { recordsIn, total } from "./auditor.ts";
import { POLICIES } from "./files.ts";

const sumOf = (amounts) => amounts.reduce((sum, amount) => sum + amount, 0n);

/**
 * Holds the SRF files that went to Treasury to the fault-free run. No claim may be paid more than the most that it ever
 * stood at, and after a last export none may be paid less than it stands at, unless its lane is `damaged`.
 */
export async function auditExports({ cloud, witness, sentToTreasury, voided }, oracle, damaged = undefined) {
  const rows = [...sentToTreasury.values()].flatMap((sent) => (voided.has(sent.taskId) ? [] : rowsOf(cloud, sent)));
  const paidOn = Map.groupBy(rows, ({ claim }) => claim);
  for (const head of witness.heads.values()) {
    const states = (await Promise.all(witness.everLive(head).map((view) => oracle.statesOf(view)))).flat();
    const last = await oracle.stateAt(head.live);
    for (const policy of POLICIES) {
      const [standing, ...history] = [last, ...states].map((state) => recordsIn(state, policy));
      for (const number of [1, 2]) {
        const claim = `${laneName(head)} ${policy} claim ${number}`;
        const escrowIn = (records) =>
          total(
            records.filter(({ key }) => key === `${policy}C${number}D`),
            "P20A",
          );
        const paid = sumOf((paidOn.get(claim) ?? []).map(({ cents }) => cents));
        paidOn.delete(claim);
        const isOnce = history.some((records) => paid <= escrowIn(records));
        cloud.demand(isOnce, `Invariant 9: ${claim} was paid ${formatCents(paid)}, more than it ever stood at.`);
        const isInFull = paid >= escrowIn(standing) || laneName(head) === damaged;
        cloud.demand(isInFull, `Invariant 9: ${claim} was paid only ${formatCents(paid)}.`);
      }
    }
  }
  cloud.demand(paidOn.size === 0, `Invariant 9: ${[...paidOn.keys()]} was paid, and never sent.`);
}

function rowsOf(cloud, { fileName, contents }) {
  if (fileName === null) return [];
  cloud.count("paidExport");
  const linesOf = (name) => contents[name].trimEnd().split(/\r?\n/);
  const rows = linesOf(Object.keys(contents).find((name) => name.endsWith("disbursements.csv")))
    .slice(1)
    .map((line) => line.split(","))
    .map(([, aip, year, policy, claim, , , amount]) => ({
      claim: `${aip}/${year} ${policy} claim ${claim}`,
      cents: toCents(amount),
    }));
  const payments = linesOf(fileName).flatMap((line) => (line.startsWith("DN") ? BigInt(line.slice(22, 42)) : []));
  const agrees = sumOf(payments) === sumOf(rows.map(({ cents }) => cents));
  cloud.demand(agrees, `Invariant 9: ${fileName} does not pay what its list of disbursements says.`);
  return rows;
}
