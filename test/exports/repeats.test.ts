import { gunzipSync, gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { onService } from "../service/service.ts";
import { deletion, fileOf } from "../simulation/records.ts";
import { claim, desk } from "./escrow.ts";

const atDesk = (test) =>
  onService(async (service, ...cases) => {
    const work = desk(service);
    await work.setUp();
    const release = (hold, reason = "The bank confirms it.") => service.operator.call("releaseCheck", { hold, reason });
    await test({ ...service, ...work, release }, ...cases);
  });

const first = claim("K1", [[1000, 11]]);
const second = claim("K1", [[1000, 11]], { number: 2 });
const withKeyOfFirst = (records) => records.map((record) => record.replace(/\|K\dC\dD0\|/, "|K1C1D0|"));
const elsewhere = claim("K2", [[1000, 11]], { number: 2 });

describe("a check that comes again under another claim", () => {
  it(
    "is held back and listed until it is released, and is then paid once",
    atDesk(async ({ send, exported, files, release, operator, everyPayment }) => {
      await send("XX", first);
      await exported();
      expect(await send("XX", second)).toBe("accepted");
      const held = { hold: "2-1", policy: "K1", claim: 2, check: 11, amount: "1000.00", repeats: { claim: 1 } };
      for (const _ of [2, 3]) {
        const made = await exported();
        expect(made).toMatchObject({ totalAmount: "0.00", alreadyExported: "1000.00", heldAmount: "1000.00" });
        expect(made).toMatchObject({ ledgerAmount: "2000.00", attentionCount: 1, held: [held] });
        expect(Object.values(await files(made)).join()).toMatch(/held back,XX,2027,K1,2,.*winnow export release 2-1 /);
      }

      expect(await release("2-1")).toMatchObject({ alreadyReleased: false, check: held });
      const { actions } = await operator.call("listActions");
      const action = actions.find((each) => each.action === "releaseCheck");
      expect(action).toMatchObject({ outcome: "done", request: { hold: "2-1", reason: "The bank confirms it." } });
      const record = { by: action.by, reason: "The bank confirms it." };
      expect(await exported({ from: "2026-01-01", to: "2026-01-31" })).toMatchObject({
        totalAmount: "0.00",
        held: [{ hold: "2-1", release: record }],
      });
      expect(await exported()).toMatchObject({ totalAmount: "1000.00", held: [], released: [{ release: record }] });

      expect(await release("2-1", "Again")).toMatchObject({ alreadyReleased: true, check: null, release: record });
      await send("XX", claim("K1", [[1000, 11]], { number: 3 }));
      expect(await exported()).toMatchObject({ totalAmount: "0.00", held: [{ hold: "6-1", claim: 3 }] });
      expect(await everyPayment()).toEqual([100000n, 100000n]);
    }),
  );

  it.each([
    ["in one batch", [[first, second.slice(2)]], "1000.00", [2]],
    ["with a lower number, in a later batch", [[second], [first]], "1000.00", [1]],
    ["on another policy with the same Disbursement Key", [[first], [withKeyOfFirst(elsewhere)]], "1000.00", [2]],
    [
      "beside a new disbursement",
      [
        [first],
        [
          claim(
            "K1",
            [
              [1000, 11],
              [50, 11],
            ],
            { number: 2 },
          ),
        ],
      ],
      "1050.00",
      [2],
    ],
    [
      "in two parts",
      [
        [first],
        [
          claim(
            "K1",
            [
              [600, 11],
              [400, 11],
            ],
            { number: 2 },
          ),
        ],
      ],
      "1000.00",
      [2],
    ],
    ["on another policy with a key of its own", [[first], [elsewhere]], "2000.00", []],
    ["for another amount", [[first], [claim("K1", [[999, 11]], { number: 2 })]], "1999.00", []],
  ])(
    "%s",
    atDesk(async ({ send, exported }, _, batches, totalAmount, heldClaims) => {
      for (const batch of batches) expect(await send("XX", ...batch)).toBe("accepted");
      expect(await exported()).toMatchObject({ totalAmount, held: heldClaims.map((claim) => ({ claim })) });
    }),
  );

  const [kept, moved] = [
    [1000, 11],
    [300, 12],
  ];
  const redated = claim("K1", [[300, 12, "20261111"]], { number: 2 }).map((record) =>
    record.replace("K1C2D0", "K1C1D1"),
  );

  it(
    "is held back when it has moved from a claim that was paid for it, with only its date changed",
    atDesk(async ({ send, exported, everyPayment }) => {
      await send("XX", claim("K1", [kept, moved]));
      await exported();
      expect(await send("XX", claim("K1", [kept]), redated.slice(2))).toBe("accepted");
      expect(await exported()).toMatchObject({
        totalAmount: "0.00",
        held: [{ claim: 2, check: 12, date: "2026-11-11", amount: "300.00", repeats: { claim: 1 } }],
      });
      expect(await everyPayment()).toEqual([130000n]);
    }),
  );

  it(
    "is held back in another year of the AIP, and paid to another AIP",
    atDesk(async ({ send, exported, operator }) => {
      await send("XX", first);
      await exported();
      await operator.submit(fileOf("XX", first).replaceAll("2027", "2026"));
      await send("YY", first);
      expect(await exported()).toMatchObject({
        payments: [{ aip: "YY" }],
        held: [{ year: 2026, repeats: { year: 2027 } }],
      });
    }),
  );

  it(
    "takes over what was paid when the first claim goes, and its release then lapses",
    atDesk(async ({ send, exported, release, everyPayment }) => {
      await send("XX", first);
      await send("XX", withKeyOfFirst(elsewhere));
      await exported();
      await release("1-1");
      await send("XX", deletion("K1"));
      expect(await exported()).toMatchObject({ held: [], changed: [{ policy: "K1", change: "moved" }] });
      await send("XX", first);
      expect(await exported()).toMatchObject({ held: [{ hold: "3-1", policy: "K1" }] });
      expect(await everyPayment()).toEqual([100000n]);
    }),
  );

  it.each([
    [["K2"], { held: [{ policy: "K1" }], notices: [] }, /held back,XX,2027,K1/],
    [["K1", "K2"], { held: [], notices: [expect.stringContaining("more than one claim")] }, /also exported.*K2,2,1000/],
  ])(
    "is known from a register that has no Disbursement Keys, and has paid %j",
    atDesk(async ({ cloud, send, exported, files }, paid, expected, row) => {
      await send("XX", first);
      await send("XX", withKeyOfFirst(elsewhere));
      await exported({ from: "2026-01-01", to: "2026-01-31" });
      // This makes the register one of format version 1 as first released.
      const [key, object] = [...cloud.s3.objects].find(
        ([name, each]) => name.startsWith("data/exports/escrow/") && `${gunzipSync(each.bytes)}`.includes("funded"),
      );
      const { escrow } = JSON.parse(gunzipSync(object.bytes)).content;
      const accepted = escrow.accepted.map(({ parts, firstBatch, ...funding }) => funding);
      const content = {
        escrow: { ...escrow, accepted },
        exported: accepted.filter(({ policy }) => paid.includes(policy)),
      };
      const bytes = gzipSync(JSON.stringify({ version: 1, content }));
      cloud.s3.objects.set(key, { ...object, bytes });
      const made = await exported();
      expect(made).toMatchObject({ totalAmount: "0.00", ...expected });
      expect(Object.values(await files(made)).join()).toMatch(row);
      expect((await exported()).notices).toEqual([]);
    }),
  );
});

it(
  "a release needs a reason, and a check that is held back",
  atDesk(async ({ release }) => {
    await expect(release("1-1")).rejects.toMatchObject({ status: 404 });
    await expect(release("1-1", " ")).rejects.toMatchObject({ status: 400 });
  }),
);
