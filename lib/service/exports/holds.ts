import type { HeldCheck, Release, ReleaseOutcome } from "../../contract/exports.ts";
import { Refusal } from "../../core/refusal.ts";
import type { LaneId } from "../../ledger/lane.ts";
import type { Key } from "../../ledger/table.ts";
import { dashed } from "../../values/dates.ts";
import { table } from "../aws/table.ts";
import { now } from "../runtime/runtime.ts";
import type { Funding } from "./escrow.ts";
import { type Logged, readLast } from "./log.ts";
import type { Bearer } from "./repeats.ts";
import { readList, type StoredList, unshelve } from "./shelf.ts";

// A hold gets its ID from the export that first lists it, and keeps it while each later export holds the same dollars.
// A release names that ID. Once the hold is paid or gone its ID is never used again, so a release pays at most once.

const RELEASES = "export-releases";

const keyOf = (hold: string): Key => ({ pk: RELEASES, sk: hold });

type Held = Omit<HeldCheck, "hold" | "command" | "repeats">;

const nameOf = ({ aip, year, policy, claim, check, date, amount }: Held): string =>
  [aip, year, claim, check, date, amount, policy].join("|");

function heldOf({ aip, year }: LaneId, { policy, claim, check, date, amount }: Funding): Held {
  return { aip, year, policy, claim, check, date: dashed(date), amount };
}

async function holdsOf(logged: Logged | undefined): Promise<readonly HeldCheck[]> {
  return logged?.holds === undefined ? [] : unshelve<StoredList<HeldCheck>>("exports", logged.holds).then(readList);
}

/** This class keeps the holds of the last export, with the releases that operators have given since. */
export class Holds {
  private readonly earlier: ReadonlyMap<string, HeldCheck>;
  private readonly exportNumber: number;
  private added = 0;

  private constructor(earlier: readonly HeldCheck[], exportNumber: number) {
    this.earlier = new Map(earlier.map((held) => [nameOf(held), held]));
    this.exportNumber = exportNumber;
  }

  static async after(last: Logged | undefined): Promise<Holds> {
    const held = await holdsOf(last);
    const releases = held.length === 0 ? [] : await table().list<Release & { hold: string }>(RELEASES);
    const byHold = new Map(releases.map(({ hold, ...release }) => [hold, release]));
    const earlier = held.map((each) => ({ ...each, release: byHold.get(each.hold) }));
    return new Holds(earlier, (last?.export.number ?? 0) + 1);
  }

  /** Returns what the last export held back in these lanes. Holds keep their IDs and releases while their lanes cannot be read. */
  heldIn(lanes: readonly LaneId[]): HeldCheck[] {
    return [...this.earlier.values()].filter((held) =>
      lanes.some(({ aip, year }) => aip === held.aip && year === held.year),
    );
  }

  /** Says whether an operator has released a hold. The funding's amount must be the part that is held. */
  isReleased(lane: LaneId, funding: Funding): boolean {
    return this.earlier.get(nameOf(heldOf(lane, funding)))?.release !== undefined;
  }

  describe(lane: LaneId, funding: Funding, { year, funding: { policy, claim } }: Bearer): HeldCheck {
    const held = heldOf(lane, funding);
    const earlier = this.earlier.get(nameOf(held));
    const hold = earlier?.hold ?? `${this.exportNumber}-${++this.added}`;
    const command = `winnow export release ${hold} --reason "WHY"`;
    return { hold, ...held, repeats: { aip: lane.aip, year, policy, claim }, command, release: earlier?.release };
  }
}

/** The first release of a hold stands, so a request may be sent again. */
export async function releaseCheck(hold: string, by: string, reason: string): Promise<ReleaseOutcome> {
  const check = (await holdsOf(await readLast("srf"))).find((each) => each.hold === hold) ?? null;
  const earlier = await table().getJournalled<Release>(keyOf(hold));
  if (check === null && earlier === undefined)
    throw new Refusal(
      "not-found",
      `The last SRF export holds back no check as ${hold}. Its attention file lists the checks that it does hold back.`,
    );
  const standing = earlier ?? (await table().create(keyOf(hold), { hold, by, at: now().toISOString(), reason }));
  const release = { by: standing.by, at: standing.at, reason: standing.reason };
  return { hold, release, alreadyReleased: earlier !== undefined, check: check && { ...check, release } };
}
