import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { standingBySummaries, standingInLedger } from "../support/books.ts";
import { judge, Lanes } from "../support/lanes.ts";
import { fuzzing } from "../support/mutations.ts";
import {
  batchOf,
  crop,
  DISBURSEMENT_TAGS,
  disbursement,
  document,
  element,
  flags,
  flagsOf,
  keyed,
  paid,
  payment,
  policy,
  responseOf,
} from "./sections.ts";

const REMOVE = keyed("DISBURSEMENT", flags(3));
const second = disbursement({ CLAIM_NUMBER: "502", ESCROW_DRAFT_NUM: "7002", TOTAL_AMOUNT: "75.00" });

describe("a disbursement's Record Number", () => {
  test("is unique within its crop, however the crop is spelt", async () => {
    const { verdicts } = await judge(
      batchOf(crop("0801", disbursement()), crop("0802", disbursement()), crop("801", second)),
    );
    expect(verdicts).toBe("AAR");
  });

  test("is unique within its crop's county", async () => {
    const inCounty = (county) => element("CROP", {}, `CROP_CD="0801" LOCATION_COUNTY="${county}"`, disbursement());
    expect((await judge(batchOf(inCounty("153"), inCounty("155"), inCounty("153")))).verdicts).toBe("AAR");
  });

  test("reaches no other crop's section, and a payment's is still the policy's", async () => {
    const lanes = new Lanes();
    await lanes.submit(batchOf(crop("0801", disbursement(), payment())));
    const others = crop("0802", REMOVE, keyed("DISBURSEMENT", flags(2), { TOTAL_AMOUNT: "1" }), payment());
    expect(flagsOf(await lanes.submit(batchOf(others)))).toBe("NNN");
    expect((await standingInLedger(lanes)).DISBURSEMENT).toEqual({ records: 1, cents: 120000n });
    expect(flagsOf(await lanes.submit(batchOf(REMOVE)))).toBe("D");
  });

  test("finds a section that was stored with no crop, counts it once, and gives it its crop", async () => {
    const lanes = new Lanes();
    const records = [
      { type: "DISBURSEMENT", key: "001", batch: 1, firstBatch: 1, values: DISBURSEMENT_TAGS, plan: "81" },
    ];
    Object.assign(lanes.lane("ZZ", 2010), { number: 1, yearToDate: { DISBURSEMENT: 1 } });
    lanes.lane("ZZ", 2010).entries.set("edas/ZZ192050410017", JSON.stringify({ version: 1, records }));
    expect(flagsOf(await lanes.submit(batchOf(crop("0801", disbursement()), crop("0802", second))))).toBe("NY");
    const changes = [crop("0801", keyed("DISBURSEMENT", flags(2), { TOTAL_AMOUNT: "1300" })), crop("0803", REMOVE)];
    expect(flagsOf(await lanes.submit(batchOf(...changes)))).toBe("YN");
    expect([await standingInLedger(lanes), await lanes.faults()]).toEqual([
      { DISBURSEMENT: { records: 2, cents: 137500n } },
      [],
    ]);
  });
});

describe("a deletion", () => {
  test("names the amount that it removes, though what should replace it is rejected", async () => {
    const lanes = new Lanes();
    await lanes.submit(batchOf(disbursement()));
    const result = await lanes.submit(batchOf(REMOVE, disbursement({ TOTAL_LOSS_CODE: "X" })));
    expect([result.verdicts, flagsOf(result)]).toEqual(["WR", "DN"]);
    expect(result.finding(25000008).message).toContain("It removes $1,200.00, which batch 1 brought.");
    expect(result.summary.movements.DISBURSEMENT.removed).toMatchObject({ records: 1, dollars: "1200.00" });
    expect(responseOf(result)).not.toContain("25000008");
  });

  test.each([
    ["a whole policy", policy([], {}, flags(3)), "2 sections, for $1,450.00"],
    ["a whole crop", policy([element("CROP_POLICY", { CROP_CD: "0801" }, flags(3))]), "1 section, for $1,200.00"],
  ])("of %s is rejected, and says what still stands", async (_, request, standing) => {
    const lanes = new Lanes();
    await lanes.submit(batchOf(payment(), crop("0801", disbursement())));
    const result = await lanes.submit(document([request]));
    expect([result.summary.status, result.changes.size, responseOf(result)]).toEqual([
      "rejected",
      0,
      document([request]),
    ]);
    expect(result.finding(21000003).message).toContain(standing);
  });

  test("of a policy that lists some sections says that the others stand", async () => {
    const { summary } = await judge(
      document([policy([payment(), disbursement()]), policy([keyed("PAYMENT", "")], {}, flags(3))]),
    );
    expect(summary.notices.join()).toContain("Any others still stand.");
  });
});

test("a stored check that comes again under another crop is warned of", async () => {
  const lanes = new Lanes();
  await lanes.submit(batchOf(crop("0801", disbursement())));
  const { finding } = await lanes.submit(batchOf(crop("0802", disbursement())));
  expect(finding(25006004).message).toContain("Record 0801/001 has this one too, so its $1,200.00 counts twice.");
});

test("a new plan is warned of a stored payment that it does not allow, unless that is mended too", async () => {
  const lanes = new Lanes();
  await lanes.submit(batchOf(payment()));
  const underLivestock = (...sections) => lanes.submit(document([policy(sections, { INSURANCE_PLAN_CD: "81" })]));
  expect((await underLivestock(disbursement())).finding(21006004).message).toContain(
    "PAYMENT 001, for $250.00, has type 00.",
  );
  expect(
    (await underLivestock(keyed("DISBURSEMENT", flags(2)), keyed("PAYMENT", flags(2), { PAYMENT_TYPE: "04" })))
      .verdicts,
  ).toBe("AA");
});

test("after any documents, the audit is clean and what stands is what the summaries say", () => {
  const section = fc
    .record({
      isPayment: fc.boolean(),
      process: fc.constantFrom(1, 1, 1, 2, 2, 3, 4, 5, 7),
      number: fc.integer({ min: 1, max: 2 }),
      amount: fc.constantFrom(-5, 10, 20),
      claim: fc.constantFrom(501, 502),
      code: fc.constantFrom(undefined, "0801", "0802"),
    })
    .map(({ isPayment, process, number, amount, claim, code }) => {
      const tags = { RECORD_NUMBER: number, CLAIM_NUMBER: claim, TOTAL_AMOUNT: amount };
      return crop(code, isPayment ? paid(number, amount, flags(process)) : disbursement(tags, flags(process)));
    });
  const documents = fc.array(fc.array(section, { minLength: 2, maxLength: 8 }), { minLength: 3, maxLength: 5 });
  const property = fc.asyncProperty(documents, async (batches) => {
    const lanes = new Lanes();
    const summaries = [];
    for (const sections of batches) {
      summaries.push((await lanes.submit(batchOf(...sections))).summary);
      expect(await lanes.faults()).toEqual([]);
      expect(standingBySummaries(summaries)).toEqual(await standingInLedger(lanes));
    }
  });
  return fc.assert(property, fuzzing(15));
});
