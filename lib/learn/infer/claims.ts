// P20 and P20A are RMA's own layouts, so they tell which claims there are and what each paid. The indemnities must agree.
import { indexBy } from "../../collections/index-by.ts";
import type { RecordTypes } from "../../formats/pass/layouts/compile.ts";
import { type Cents, isMoney, toCents } from "../../values/money.ts";
import {
  beats,
  type Candidate,
  contest,
  decide,
  isLikely,
  type Placement,
  placed,
  ranked,
  thinEvidence,
  tied,
  unplaced,
  type Wording,
} from "./contest.ts";
import { type Cells, indexOf, type Policy, type Sample, textIn, wholeIn } from "./sample.ts";
import type { Search } from "./search.ts";

interface Claim {
  readonly policy: Policy;
  readonly number: number;
  /** Undefined or zero if it is in no MC group. */
  readonly mcKey: number | undefined;
  /** Undefined if it has no P20A, or an amount is malformed. */
  readonly disbursed: Cents | undefined;
}

/** The indexes of an indemnity type's Claim Number and Indemnity Amount, as far as they are known. */
interface Known {
  claim: number | undefined;
  amount: number | undefined;
}

/** MC groups are rare, and a key of eight digits or a sum to the cent is seldom matched by chance. */
const FEWEST_GROUPS = 3;

const NO_CLAIM_NUMBER = "It is found by claim, and the Claim Number was not found.";
const NAMES_A_CLAIM: Wording = {
  trials: "records",
  outcome: "hold the Claim Number of one of their policy's P20s",
  none: "No policy has both such a record and a P20.",
};
const BALANCES: Wording = {
  trials: "claims",
  outcome: "have disbursements equal to the column's sum",
  none: "No claim has disbursements that can be laid to this record type alone.",
};
const NAMES_A_GROUP: Wording = {
  trials: "MC groups",
  outcome: "have their P20s' MC Claim Key there",
  none: "No claim with a P21 has an MC Claim Key on its P20.",
};
const GROUP_BALANCES: Wording = { ...NAMES_A_GROUP, outcome: BALANCES.outcome };

/** Finds the Claim Number, the Indemnity Amount and the MC fields of each indemnity type that is searched. */
export function findClaimFields(all: readonly Search[], sample: Sample, types: RecordTypes): void {
  const claims = new Map(sample.policies.map((policy) => [policy, claimsOf(policy, types)]));
  const searches = all.filter(({ type }) => type.isIndemnity);
  const known = new Map<string, Known>();
  for (const type of types.values())
    if (type.isIndemnity)
      known.set(type.code, { claim: indexOf(type, "claimNumber"), amount: indexOf(type, "indemnityAmount") });

  const matches = new Map(searches.map((search) => [search, matchClaimNumbers(search, claims)]));
  for (const [{ type }, [best]] of matches)
    known.set(type.code, { claim: best && isLikely(best) ? best.column - 1 : undefined, amount: undefined });
  // A type that always shares its claims with another can be weighed only after that one, so each has a second turn.
  for (const [search, candidates] of [...matches, ...matches])
    if (known.get(search.type.code)?.amount === undefined) findAmount(search, candidates, claims, known);

  const p21 = searches.find(({ type }) => type.code === "P21");
  if (p21 !== undefined) findMcFields(p21, [...claims.values()].flat(), sample, known.get("P21") as Known);
}

function claimsOf(policy: Policy, types: RecordTypes): Claim[] {
  const [p20, p20a] = [types.get("P20"), types.get("P20A")];
  const [numberAt, mcKeyAt, keyAt] = ["claimNumber", "mcClaimKey", "lossTotalKey"].map((id) => indexOf(p20, id));
  const disbursements = indexBy(policy.of("P20A"), (cells) => textIn(cells, indexOf(p20a, "lossTotalKey")));
  return [...indexBy(policy.of("P20"), (cells) => wholeIn(cells, numberAt))].flatMap(([number, lossTotals]) => {
    if (!number) return [];
    const paid = lossTotals.flatMap((cells) => disbursements.get(textIn(cells, keyAt)) ?? []);
    const disbursed = paid.length === 0 ? undefined : sumOf(paid, indexOf(p20a, "disbursementAmount"));
    return { policy, number, mcKey: wholeIn(lossTotals[0] as Cells, mcKeyAt), disbursed };
  });
}

/** Undefined if a value is no amount. An empty one counts as zero. */
function sumOf(records: readonly Cells[], index: number | undefined): Cents | undefined {
  let sum = 0n;
  for (const cells of records) {
    const text = textIn(cells, index);
    if (text === "") continue;
    if (!isMoney(text)) return undefined;
    sum += toCents(text);
  }
  return sum;
}

function matchClaimNumbers(search: Search, claims: ReadonlyMap<Policy, readonly Claim[]>): Candidate[] {
  const numbers = new Map([...claims].map(([policy, own]) => [policy, new Set(own.map(({ number }) => number))]));
  return contest(
    search.freeColumns("claimNumber"),
    search.records.filter(({ policy }) => numbers.get(policy)?.size),
    ({ policy, cells }, index) => numbers.get(policy)?.has(wholeIn(cells, index) ?? 0) === true,
  );
}

/** Returns a function that gives a claim's records of one type, if their Claim Number is at this index. */
function recordsByClaim(code: string, index: number | undefined): (claim: Claim) => readonly Cells[] {
  const byPolicy = new Map<Policy, Map<number | undefined, Cells[]>>();
  return ({ policy, number }) => {
    const byNumber = byPolicy.get(policy) ?? indexBy(policy.of(code), (cells) => wholeIn(cells, index));
    byPolicy.set(policy, byNumber);
    return byNumber.get(number) ?? [];
  };
}

/** The claims that the type must account for, each with what the other types leave of its disbursements. */
function owedBy(
  code: string,
  claims: ReadonlyMap<Policy, readonly Claim[]>,
  known: ReadonlyMap<string, Known>,
): { claim: Claim; owed: Cents }[] {
  const others = [...known]
    .filter(([other]) => other !== code)
    .map(([other, at]) => ({ other, at, recordsOf: recordsByClaim(other, at.claim) }));
  return [...claims.values()].flat().flatMap((claim) => {
    let owed = claim.disbursed;
    if (owed === undefined || claim.policy.of(code).length === 0) return [];
    for (const { other, at, recordsOf } of others) {
      if (claim.policy.of(other).length === 0 || (at.claim !== undefined && recordsOf(claim).length === 0)) continue;
      const part = at.claim === undefined || at.amount === undefined ? undefined : sumOf(recordsOf(claim), at.amount);
      if (part === undefined) return [];
      owed -= part;
    }
    // Every empty column adds up to zero.
    return owed === 0n ? [] : { claim, owed };
  });
}

/** Several columns may hold claim numbers, as a line number does where claims are numbered from 1. The sums decide. */
function findAmount(
  search: Search,
  matches: readonly Candidate[],
  claims: ReadonlyMap<Policy, readonly Claim[]>,
  known: Map<string, Known>,
): void {
  const { type, placements } = search;
  const thin = thinEvidence(matches, NAMES_A_CLAIM);
  if (thin !== undefined) {
    placements.set("claimNumber", thin);
    placements.set("indemnityAmount", unplaced(NO_CLAIM_NUMBER));
    return;
  }
  const debts = owedBy(type.code, claims, known);
  const pairs = matches.filter(isLikely).map((match) => {
    const recordsOf = recordsByClaim(type.code, match.column - 1);
    const amounts = contest(
      search.freeColumns("claimNumber").filter((column) => column !== match.column),
      debts.map(({ claim, owed }) => ({ records: recordsOf(claim), owed })),
      ({ records, owed }, index) => sumOf(records, index) === owed,
    );
    return { ...match, amounts };
  });
  type Pair = (typeof pairs)[number];
  const balancesBetter = ({ amounts: [one] }: Pair, { amounts: [other] }: Pair): boolean =>
    one !== undefined && other !== undefined && beats(one, other);
  const standing = ranked(pairs.filter((pair) => !pairs.some((other) => balancesBetter(other, pair))));
  const best = standing[0] as Pair;
  const rivals = matches.filter((match) => !isLikely(match) || standing.some(({ column }) => column === match.column));
  const rival = rivals.find((other) => other.column !== best.column && !beats(best, other));
  const runnerUp = matches.find(({ column }) => column !== best.column);

  const claimNumber = rival ? tied(best, rival, NAMES_A_CLAIM) : placed(best, runnerUp, NAMES_A_CLAIM);
  const bySums = !rival && standing.length < pairs.length ? " More claims balance by it than by any other." : "";
  const amount = decide(best.amounts, BALANCES);
  placements.set("claimNumber", { ...claimNumber, evidence: claimNumber.evidence + bySums });
  placements.set("indemnityAmount", amount);
  known.set(type.code, { claim: best.column - 1, amount: amount.column && amount.column - 1 });
}

function findMcFields(search: Search, claims: readonly Claim[], sample: Sample, at: Known): void {
  const { placements } = search;
  const recordsOf = recordsByClaim("P21", at.claim);
  const members = claims.filter(({ policy, mcKey }) => mcKey && sample.hasWholeGroup(policy, mcKey));
  const groups = [...indexBy(members, ({ policy, mcKey }) => `${policy.batch}|${mcKey}`).values()]
    .map((group) => ({ group, mcKey: group[0]?.mcKey, records: group.flatMap(recordsOf) }))
    .filter(({ records }) => records.length > 0);
  if (at.claim === undefined || groups.length === 0) {
    const why = at.claim === undefined ? NO_CLAIM_NUMBER : NAMES_A_GROUP.none;
    for (const id of ["mcClaimKey", "totalProductionLossAmount"]) placements.set(id, unplaced(why));
    return;
  }

  // A column that the other claims fill is something else, even where it equals the key.
  const others = claims.filter(({ mcKey }) => !mcKey).flatMap(recordsOf);
  const isBlank = (cells: Cells, index: number): boolean => /^[0.]*$/.test(textIn(cells, index));
  const blankElsewhere = contest(search.freeColumns("mcClaimKey"), others, isBlank)
    .filter((candidate) => others.length === 0 || isLikely(candidate))
    .map(({ column }) => column);
  const keys = contest(blankElsewhere, groups, ({ mcKey, records }, index) => {
    const filled = records.filter((cells) => !isBlank(cells, index));
    return filled.length > 0 && filled.every((cells) => wholeIn(cells, index) === mcKey);
  });
  placements.set("mcClaimKey", decide(keys, NAMES_A_GROUP, FEWEST_GROUPS));

  const totals = groups.flatMap(({ group, records }) => {
    if (group.some(({ disbursed }) => disbursed === undefined)) return [];
    const owed = group.reduce((sum, { disbursed = 0n }) => sum + disbursed, 0n);
    return owed === 0n ? [] : { records, owed };
  });
  const columns = search.freeColumns("totalProductionLossAmount");
  const sums = contest(columns, totals, ({ records, owed }, index) => sumOf(records, index) === owed);
  placements.set("totalProductionLossAmount", decideLoss(sums, others.length > 0 ? blankElsewhere : [], at));
}

/** A group's Indemnity Amounts add up to the same sum, and so may every column that is much like theirs. */
function decideLoss(sums: readonly Candidate[], blankElsewhere: readonly number[], at: Known): Placement {
  const ofGroupsAlone = decide(
    sums.filter(({ column }) => blankElsewhere.includes(column)),
    GROUP_BALANCES,
    FEWEST_GROUPS,
  );
  if (ofGroupsAlone.status === "placed") {
    const best = sums.find(({ column }) => column === ofGroupsAlone.column) as Candidate;
    const found = placed(
      best,
      sums.find((other) => other !== best),
      GROUP_BALANCES,
    );
    return { ...found, evidence: `${found.evidence} It is empty in the other claims.` };
  }
  if (at.amount === undefined) return unplaced("It cannot be told from the Indemnity Amount, which was not found.");
  return decide(sums, GROUP_BALANCES, FEWEST_GROUPS);
}
