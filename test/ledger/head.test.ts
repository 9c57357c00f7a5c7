import { describe, expect, it } from "vitest";
import { abandon, commit, dueBatches, newHead, reprocess, switchTo } from "../../lib/ledger/head.ts";
import { winningRuns } from "../../lib/ledger/lane.ts";

const LANE = { aip: "XX", year: 2027 };
const BASIS = { ruleSet: "1", reference: "tables", through: 2 };

const committing = (head, number, { generation = 1, attempt = 1, epoch = head.epoch, changedRecords = 0 } = {}) =>
  commit(head, { run: { ...LANE, number, generation, attempt }, epoch, yearToDate: { P10: number }, changedRecords });
const due = (head) => dueBatches(head).map(({ role, number }) => `${role} ${number}`);
const winners = (view) => winningRuns(view).map(({ number, attempt }) => `${number}.${attempt}`);

const one = committing(newHead(LANE), 1);
const two = committing(one, 2);
const ready = committing(committing(reprocess(two, BASIS), 1, { generation: 2 }), 2, { generation: 2 });

describe("a lane's head", () => {
  it("takes only the next batch", () => {
    expect(committing(one, 3)).toBe(one);
    expect(committing(two, 1)).toBe(two);
    expect(two.live).toMatchObject({ committed: 2, yearToDate: { P10: 2 } });
  });

  it("keeps the first attempt to commit, whichever that is", () => {
    const head = committing(committing(one, 2, { attempt: 3 }), 2, { attempt: 1 });
    expect(winners(head.live)).toEqual(["1.1", "2.3"]);
  });

  it("counts no attempt of an abandoned batch, and keeps the year's counts", () => {
    const head = committing(abandon(one, 2), 2);
    expect(winners(head.live)).toEqual(["1.1"]);
    expect(head.live).toMatchObject({ committed: 2, yearToDate: { P10: 1 } });
    expect(head.unannounced).toEqual([1, 2]);
  });

  it("abandons neither a finished batch nor a waiting one", () => {
    expect(abandon(two, 2)).toBe(two);
    expect(abandon(two, 4)).toBe(two);
  });
});

describe("a candidate generation", () => {
  it("grows beside the live one, as far as that had got", () => {
    expect(due(reprocess(two, BASIS))).toEqual(["live 3", "candidate 1"]);
    expect(due(committing(ready, 3))).toEqual(["live 4"]);
    expect(ready.live).toEqual(two.live);
  });

  it("goes on under the same rules and tables, and begins anew under others or when told to", () => {
    expect(reprocess(ready, { ...BASIS, through: 9 }).candidate).toEqual(ready.candidate);
    expect(reprocess(ready, { ...BASIS, ruleSet: "2" }).candidate).toMatchObject({ generation: 3, committed: 0 });
    expect(reprocess(reprocess(ready, BASIS, 2), BASIS, 2).candidate).toMatchObject({ generation: 3, committed: 0 });
  });

  it("passes over abandoned batches", () => {
    const head = reprocess(committing(abandon(newHead(LANE), 1), 2), BASIS);
    expect(due(head)).toEqual(["live 3", "candidate 2"]);
  });

  it("goes live in the same write that brings it level", () => {
    const behind = switchTo(committing(ready, 3), 2);
    expect([behind.live.generation, due(behind)]).toEqual([1, ["live 4", "candidate 3"]]);
    const level = committing(behind, 3, { generation: 2 });
    expect([level.live.generation, level.previous.generation, level.candidate]).toEqual([2, 1, undefined]);
  });

  it("shuts out a run that began before the switch, even once the switch is undone", () => {
    const undone = switchTo(switchTo(ready, 2), 1);
    expect(undone.live.generation).toBe(1);
    expect(committing(undone, 3, { epoch: ready.epoch })).toBe(undone);
  });

  it("is undone only once the old generation has the batches that came since", () => {
    const undoing = switchTo(committing(switchTo(ready, 2), 3, { generation: 2 }), 1);
    expect([undoing.live.generation, due(undoing)]).toEqual([2, ["live 4", "previous 3"]]);
    expect(committing(undoing, 3).live).toMatchObject({ generation: 1, committed: 3 });
  });

  it("does not inherit the promotion that was asked for the one that it replaces", () => {
    const head = reprocess(switchTo(reprocess(two, BASIS), 2), { ...BASIS, reference: "newer" });
    expect(head.switchingTo).toBeUndefined();
  });
});
