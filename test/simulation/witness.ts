import { isDeepStrictEqual } from "node:util";

const pad = (number) => String(number).padStart(8, "0");

/** Watches every write as it lands, and holds the storage to what must be true at every moment. */
export class Witness {
  /** By AIP, each generation that was ever live, as it last stood. */
  generations = new Map();
  /** By AIP, the head as it stands. */
  heads = new Map();
  /** Each state of the operators' settings, with the time from which it held. */
  standings = [{ from: 0, suspended: [], reference: null }];
  #cloud;

  constructor(cloud) {
    this.#cloud = cloud;
    cloud.on("object", ({ key, before, after }) => {
      if (before === undefined || /^(reports|work\/tasks)\//.test(key)) return;
      cloud.demand(!key.startsWith("uploads/"), `Invariant 5: ${key} was written again.`);
      cloud.demand(before.equals(after), `Invariant 3: ${key} was written again with other bytes.`);
    });
    cloud.on("item", ({ before, after }) => {
      const [kind] = (after ?? before)?.pk.split("/") ?? [];
      const [was, is] = [before, after].map((item) => item?.body && JSON.parse(item.body));
      if (kind === "lanes") this.#sawHead(was, is);
      if (kind === "batches") this.#sawSlot(after.pk, was, is);
      if (kind === "standing") {
        this.standings.push({ from: cloud.clock.now, suspended: is.suspended, reference: is.reference?.id ?? null });
      }
      if (kind === "entry" && before !== undefined) {
        cloud.demand(isDeepStrictEqual(before, after), `Invariant 3: ${before.pk} ${before.sk} was changed.`);
      }
    });
  }

  slot(aip, number) {
    const item = this.#cloud.dynamo.items(`batches/${aip}/`).find(({ sk }) => sk === pad(number));
    return item && JSON.parse(item.body);
  }

  #sawSlot(pk, was, is) {
    const [, aip] = pk.split("/");
    const name = `${aip} batch ${is.number}`;
    const isUnchanged = was === undefined || isDeepStrictEqual({ ...was, abandoned: 0 }, { ...is, abandoned: 0 });
    this.#cloud.demand(isUnchanged, `Invariant 1: ${name} was given out twice.`);
    this.#cloud.demand(is.number === 1 || this.slot(aip, is.number - 1), `Invariant 1: there is a gap before ${name}.`);
  }

  #sawHead(was, is) {
    const { aip, live } = is;
    this.heads.set(aip, is);
    this.generations.set(aip, (this.generations.get(aip) ?? new Map()).set(live.generation, live));
    if (was === undefined) return;
    const moved = live.committed - was.live.committed;
    this.#cloud.demand(
      moved === 0 || moved === 1,
      `Invariant 1: ${aip} went from batch ${was.live.committed} to ${live.committed}.`,
    );
    const viewsOf = (head) => [head.live, head.candidate, head.previous].filter(Boolean);
    for (const before of viewsOf(was)) {
      const after = viewsOf(is).find(({ generation }) => generation === before.generation);
      if (after === undefined) continue;
      const kept = Object.entries(after.attempts).filter(([number]) => Number(number) <= before.committed);
      const isKept =
        after.committed >= before.committed && isDeepStrictEqual(Object.fromEntries(kept), before.attempts);
      this.#cloud.demand(isKept, `Invariant 2: generation ${before.generation} of ${aip} changed its past.`);
    }
  }
}
