import { isDeepStrictEqual } from "node:util";
import { laneName } from "../../lib/ledger/lane.ts";
import { FUNCTIONS } from "../../lib/service/runtime/deployment.ts";

const pad = (number) => String(number).padStart(8, "0");
const viewsOf = (head) => [head.live, head.candidate, head.previous].filter(Boolean);

/** Only these may need an operator: a function that keeps crashing, and an execution that dies. */
const BEYOND_RETRIES = /Runtime\.ExitError|execution ended as/;

/** Watches every write as it lands and every function as it ends, and holds them to what must be true at every moment. */
export class Witness {
  /** By lane, the head as it stands. */
  heads = new Map();
  /** Each state of the operators' settings, with the time from which it held. */
  standings = [{ from: 0, suspended: [], reference: null }];
  /** Each generation that there ever was, as it last stood, and whether it was ever live. */
  #generations = new Map();
  #records = new Map();
  /** By lane, the view that was live when the table was put back in time. The journal may have lacked its last write. */
  liveBeforeRestore = new Map();
  /** A restore puts back each record's last revision, in an order of its own. */
  isRestoring = false;
  /** Where AWS answers every request, no function at all may time out. */
  isCalm = false;
  #cloud;

  constructor(cloud) {
    this.#cloud = cloud;
    cloud.on("object", (change) => this.#sawObject(change));
    cloud.on("item", (change) => this.#sawItem(change));
    cloud.on("restore", () => {
      this.isRestoring = true;
      for (const [lane, { live }] of this.heads) this.liveBeforeRestore.set(lane, live);
    });
    cloud.on("invocation", (ended) => this.#sawEnd(ended));
  }

  /** A head that the table took, and whose writer died before copying it, is as if it had never been written. */
  endRestore() {
    this.isRestoring = false;
    const lanes = new Set(this.#cloud.dynamo.items("lanes").map(({ sk }) => sk));
    for (const lane of this.heads.keys()) if (!lanes.has(lane)) this.#records.delete(`lanes ${lane}`);
    for (const { pk, sk, body } of this.#cloud.dynamo.items("lanes")) {
      this.#records.set(`${pk} ${sk}`, JSON.parse(body));
      this.#sawHead(undefined, JSON.parse(body));
    }
  }

  slot(lane, number) {
    return this.#records.get(`batches/${laneName(lane)} ${pad(number)}`);
  }

  run(id) {
    return this.#records.get(`runs/${laneName(id)}/g${id.generation} ${pad(id.number)}/${pad(id.attempt)}`);
  }

  dryRun(uploadId) {
    return this.#records.get(`dry-run/${uploadId} run`);
  }

  generation(view) {
    return this.#generations.get(`${laneName(view)}/g${view.generation}`);
  }

  everLive(lane) {
    return [...this.#generations.values()].filter((each) => each.wasLive && laneName(each) === laneName(lane));
  }

  #sawObject({ key, before, after }) {
    if (before === undefined || /^(reports|work\/tasks)\//.test(key)) return;
    this.#cloud.demand(!key.startsWith("uploads/"), `Invariant 5: ${key} was written again.`);
    this.#cloud.demand(before.equals(after), `Invariant 3: ${key} was written again with other bytes.`);
  }

  #sawItem({ before, after }) {
    const cloud = this.#cloud;
    if (after === undefined) return;
    const [kind] = after.pk.split("/");
    if (kind === "entry") {
      if (after.spilledTo !== undefined) cloud.count("spilledValue");
      const isSame = before === undefined || isDeepStrictEqual(before, after);
      return cloud.demand(isSame, `Invariant 3: ${after.pk} ${after.sk} was changed.`);
    }
    if (after.body === undefined) return;
    const name = `${after.pk} ${after.sk}`;
    const [was, is] = [this.#records.get(name), JSON.parse(after.body)];
    this.#records.set(name, is);
    if (kind === "lanes") this.#sawHead(was, is);
    if (kind === "batches") this.#sawSlot(after.pk, was, is);
    if (["runs", "dry-run"].includes(kind) && was?.failure === undefined) this.#sawFailure(name, is.failure);
    if (kind === "task" && is.state === "failed") this.#sawFailure(`the ${is.kind} task`, is.error.message);
    if (kind === "standing" && !this.isRestoring) {
      this.standings.push({ from: cloud.clock.now, suspended: is.suspended, reference: is.reference?.id ?? null });
    }
  }

  #sawFailure(name, failure) {
    if (failure === undefined || BEYOND_RETRIES.test(failure)) return;
    this.#cloud.violations.push(`Invariant 8: ${name} needs an operator after a fault that passes: ${failure}`);
  }

  /** A step has minutes of work to lose, so what one more try at a request would mend must not end it. */
  #sawEnd({ name, isTwin, error }) {
    if (this.isCalm && error?.name === "Sandbox.Timedout") {
      return this.#cloud.violations.push(`Invariant 8: ${name} ran out of time, though AWS answered every request.`);
    }
    if (error === undefined || isTwin || FUNCTIONS[name].seconds < 900) return;
    const isNeedless = error.name === "Sandbox.Timedout" || /the table throttled|its body was cut/.test(error.message);
    this.#cloud.demand(!isNeedless, `Invariant 8: ${name} lost its work to one request: ${error.message}`);
  }

  #sawSlot(pk, was, is) {
    const name = `${pk.slice("batches/".length)}/${is.number}`;
    const isUnchanged = was === undefined || isDeepStrictEqual({ ...was, abandoned: 0 }, { ...is, abandoned: 0 });
    this.#cloud.demand(isUnchanged, `Invariant 1: ${name} was given out twice.`);
    const follows = is.number === 1 || this.#records.has(`${pk} ${pad(is.number - 1)}`);
    this.#cloud.demand(follows, `Invariant 1: there is a gap before ${name}.`);
  }

  #sawHead(was, is) {
    const { live } = is;
    const lane = laneName(is);
    this.heads.set(lane, is);
    for (const view of viewsOf(is)) {
      const wasLive = view === live || this.generation(view)?.wasLive;
      this.#generations.set(`${lane}/g${view.generation}`, { ...view, wasLive });
    }
    if (was === undefined || this.isRestoring) return;
    const moved = live.committed - was.live.committed;
    this.#cloud.demand(
      moved === 0 || moved === 1,
      `Invariant 1: ${lane} went from batch ${was.live.committed} to ${live.committed}.`,
    );
    for (const before of viewsOf(was)) {
      const after = viewsOf(is).find(({ generation }) => generation === before.generation);
      if (after === undefined) continue;
      const kept = Object.entries(after.attempts).filter(([number]) => Number(number) <= before.committed);
      const isKept =
        after.committed >= before.committed && isDeepStrictEqual(Object.fromEntries(kept), before.attempts);
      this.#cloud.demand(isKept, `Invariant 2: generation ${before.generation} of ${lane} changed its past.`);
    }
  }
}
