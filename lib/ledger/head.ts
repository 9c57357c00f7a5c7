import { ABANDONED, type LaneId, type RunId, type View } from "./lane.ts";

// A lane's head, and every way that it may change. Each change is pure and idempotent, and is stored by one
// conditional write. A batch is finished exactly when the head says so.

export interface Generation extends View {
  readonly yearToDate: Readonly<Record<string, number>>;
  /** Absent in a lane's first generation. */
  readonly basis?: Basis;
  /** How many verdicts differ from those of the generation that it was built beside. */
  readonly changedRecords: number;
}

/** What a reprocessing judges by. Batches numbered after `through` keep the snapshot that they were pinned to. */
export interface Basis {
  readonly ruleSet: string;
  readonly reference: string | null;
  readonly through: number;
}

export interface Head extends LaneId {
  readonly live: Generation;
  /** Built by reprocessing, up to batch `target`. */
  readonly candidate?: Generation | undefined;
  readonly target: number;
  /** What was live before the last promotion. */
  readonly previous?: Generation | undefined;
  /** This one goes live as soon as it has caught up. */
  readonly switchingTo?: "candidate" | "previous" | undefined;
  /** Counts the switches. A run commits only in the epoch that it began in, while its generation has the same role. */
  readonly epoch: number;
  readonly lastGeneration: number;
  readonly yearEndStarted: boolean;
  /** Batches whose finished event may not have been sent yet. */
  readonly unannounced: readonly number[];
  /** The last switch, until its event has been sent. */
  readonly unannouncedSwitch?: "promoted" | "undone" | undefined;
}

export type Role = "live" | "candidate" | "previous";

/** The batch that a generation must apply next. */
export interface Due {
  readonly role: Role;
  readonly view: Generation;
  readonly number: number;
}

export function newHead(lane: LaneId): Head {
  const { aip, year } = lane;
  const live = emptyGeneration(lane, 1);
  return { aip, year, live, target: 0, epoch: 1, lastGeneration: 1, yearEndStarted: false, unannounced: [] };
}

function emptyGeneration({ aip, year }: LaneId, generation: number): Generation {
  return { aip, year, generation, committed: 0, attempts: {}, yearToDate: {}, changedRecords: 0 };
}

/** The last batch that a generation is to apply, as things stand. */
export function goalOf(head: Head, role: Role): number {
  if (role === "live") return Number.POSITIVE_INFINITY;
  if (head.switchingTo === role) return head.live.committed;
  return role === "candidate" ? head.target : 0;
}

/** The live generation's next batch is always listed, though it may not have been uploaded. */
export function dueBatches(head: Head): Due[] {
  return (["live", "candidate", "previous"] as const).flatMap((role) => {
    const view = head[role];
    return view !== undefined && view.committed < goalOf(head, role) ? { role, view, number: view.committed + 1 } : [];
  });
}

export function dueFor(head: Head, run: RunId, epoch: number): Due | undefined {
  if (epoch !== head.epoch) return undefined;
  return dueBatches(head).find(({ view, number }) => view.generation === run.generation && number === run.number);
}

export interface Commit {
  readonly run: RunId;
  readonly epoch: number;
  readonly yearToDate: Readonly<Record<string, number>>;
  readonly changedRecords: number;
}

/** Changes nothing unless the run's batch is the next of its generation. */
export function commit(head: Head, { run, epoch, yearToDate, changedRecords }: Commit): Head {
  const due = dueFor(head, run, epoch);
  if (due === undefined) return head;
  const { role, view } = due;
  const after = { ...passed(view, run.attempt), yearToDate, changedRecords: view.changedRecords + changedRecords };
  const unannounced = role === "live" ? [...head.unannounced, run.number] : head.unannounced;
  return settled({ ...head, [role]: after, unannounced });
}

/** Changes nothing unless the batch is the lane's next. */
export function abandon(head: Head, number: number): Head {
  if (number !== head.live.committed + 1) return head;
  return settled({ ...head, live: passed(head.live, ABANDONED), unannounced: [...head.unannounced, number] });
}

export function announced(head: Head, numbers: readonly number[]): Head {
  return { ...head, unannounced: head.unannounced.filter((number) => !numbers.includes(number)) };
}

/** Goes on with a candidate of the same basis, unless it is generation `discard`. Otherwise begins a new one. */
export function reprocess(head: Head, basis: Basis, discard?: number): Head {
  const { candidate } = head;
  const target = head.live.committed;
  const isSame = candidate?.basis?.ruleSet === basis.ruleSet && candidate.basis.reference === basis.reference;
  if (isSame && candidate.generation !== discard) return settled({ ...head, target });
  const lastGeneration = head.lastGeneration + 1;
  // Whoever asked to promote the old candidate has not seen this one.
  const switchingTo = head.switchingTo === "candidate" ? undefined : head.switchingTo;
  const fresh = { ...emptyGeneration(head, lastGeneration), basis };
  return settled({ ...head, candidate: fresh, target, lastGeneration, switchingTo });
}

/** Makes a generation live once it has caught up. Naming the live one calls off a switch that is under way. */
export function switchTo(head: Head, generation: number): Head {
  if (generation === head.live.generation) return { ...head, switchingTo: undefined };
  if (generation === head.previous?.generation) return settled({ ...head, switchingTo: "previous" });
  if (generation !== head.candidate?.generation) return head;
  return settled({ ...head, switchingTo: "candidate", target: head.live.committed });
}

function passed(view: Generation, attempt: number): Generation {
  const committed = view.committed + 1;
  return { ...view, committed, attempts: attempt === 1 ? view.attempts : { ...view.attempts, [committed]: attempt } };
}

/** Takes the steps that need no run: passing over abandoned batches, and the switch itself. */
function settled(before: Head): Head {
  const { live, switchingTo } = before;
  const skipAbandoned = (view: Generation | undefined): Generation | undefined => {
    while (view !== undefined && live.attempts[view.committed + 1] === ABANDONED) view = passed(view, ABANDONED);
    return view;
  };
  const head = { ...before, candidate: skipAbandoned(before.candidate), previous: skipAbandoned(before.previous) };
  const next = switchingTo && head[switchingTo];
  if (next === undefined || next.committed < live.committed) return head;
  const switched = { ...head, live: next, switchingTo: undefined, epoch: head.epoch + 1, target: live.committed };
  if (switchingTo === "candidate")
    return { ...switched, candidate: undefined, previous: live, unannouncedSwitch: "promoted" };
  return { ...switched, candidate: live, previous: undefined, unannouncedSwitch: "undone" };
}
