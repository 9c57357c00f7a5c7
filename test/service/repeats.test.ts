import { describe, expect, it } from "vitest";
import { MINUTE } from "../simulation/cloud/clock.ts";
import { fileOf, policy, YEAR } from "../simulation/records.ts";
import { onService } from "./service.ts";

const file = fileOf("XX", policy("K1"));
const repeatsOf = async (caller, batch) =>
  JSON.parse((await caller.results(batch))["summary.json"]).notices.filter((notice) => notice.includes("same bytes"));

describe("the same bytes sent twice", () => {
  it(
    "are judged again, with a notice that names the earlier batch, also after reprocessing",
    onService(async ({ cloud, xx, operator }) => {
      const batches = [];
      for (const content of [file, fileOf("XX", policy("K2")), file, file]) batches.push(await xx.submit(content));
      const all = () => Promise.all(batches.map((batch) => repeatsOf(xx, batch)));
      const notices = await all();
      expect(batches[2].status).toBe("accepted");
      expect(notices.map((each) => each.join().match(/XX\/\d+\/\d+/g))).toEqual([
        null,
        null,
        [`XX/${YEAR}/1`],
        [`XX/${YEAR}/1`, `XX/${YEAR}/3`],
      ]);

      await operator.call("reprocess", { year: YEAR });
      await cloud.clock.sleep(30 * MINUTE);
      await operator.call("promote", { year: YEAR });
      await cloud.clock.sleep(30 * MINUTE);
      expect((await xx.call("listLanes")).lanes).toMatchObject([{ generation: 2 }]);
      expect(await all()).toEqual(notices);
    }),
  );

  it(
    "never name another AIP's batch",
    onService(async ({ xx, yy }) => {
      await xx.submit(file);
      expect(await repeatsOf(yy, await yy.submit(file))).toEqual([]);
    }),
  );
});
