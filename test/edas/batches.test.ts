import { describe, expect, test } from "vitest";
import { judge, Lanes } from "../support/lanes.ts";
import {
  batchOf,
  disbursement,
  document,
  element,
  flags,
  flagsOf,
  keyed,
  PAYMENT_TAGS,
  PREMIUM,
  paid,
  payment,
  policy,
  responseOf,
} from "./sections.ts";

/** Submits each document in turn, auditing after each, and gives their transaction flags. */
async function flagsAfter(batches, lanes = new Lanes({ settings: { shardRecords: 1 } })) {
  const answers = [];
  for (const batch of batches) {
    answers.push(flagsOf(await lanes.submit(Array.isArray(batch) ? batchOf(...batch) : batch)));
    expect(await lanes.faults()).toEqual([]);
  }
  return answers.join(" ");
}

const modify = (tags, change = undefined) => keyed("PAYMENT", flags(2, change), tags);
const remove = (name, number = 1) => keyed(name, flags(3), { RECORD_NUMBER: number });
const RETRIEVE = keyed("PAYMENT", flags(7));

describe("process flags", () => {
  test("a section is added, modified by its changed tags alone, retrieved and deleted", async () => {
    const lanes = new Lanes();
    expect(await flagsAfter([[payment()], [payment()], [modify({ PAID_AMOUNT: "300.5" })]], lanes)).toBe("Y N Y");
    const retrieved = await lanes.submit(batchOf(RETRIEVE));
    expect(responseOf(retrieved)).toBe(
      batchOf(element("PAYMENT", { ...PAYMENT_TAGS, PAID_AMOUNT: "300.5", TRANSACTION_FLAG: "Y" }, flags(7))),
    );
    expect([retrieved.changes.size, retrieved.summary.recordTypes.PAYMENT.dollars]).toEqual([0, undefined]);
    expect(await flagsAfter([[remove("PAYMENT")], [RETRIEVE, remove("PAYMENT"), payment()]], lanes)).toBe("D NNY");
  });

  test("a modification is edited as a whole, and a rejected one changes nothing", async () => {
    const subsidy = payment({ PAYMENT_TYPE: "04", PAID_DT: undefined });
    const batches = [
      [subsidy],
      [modify({ PAYMENT_TYPE: "00" })],
      [modify({ PAID_AMOUNT: "1" })],
      [modify({ PAYMENT_TYPE: "00", PAID_DT: "01/02/2010" })],
    ];
    expect(await flagsAfter(batches)).toBe("Y N Y Y");
  });

  test("an empty tag clears a value, if that is optional", async () => {
    expect(
      await flagsAfter([
        [payment()],
        [modify({ PAID_DT: "" }), modify({ PAID_DT: "", PAYMENT_TYPE: "04" }), modify({ CROP_YEAR: "" })],
      ]),
    ).toBe("Y NYN");
  });

  test("a modification that names no plan is judged under the stored one", async () => {
    const livestock = document([policy([payment({ PAYMENT_TYPE: "04" })], { INSURANCE_PLAN_CD: "81" })]);
    expect(
      await flagsAfter([
        livestock,
        document([policy([modify({ PAYMENT_TYPE: "05" })], { INSURANCE_PLAN_CD: undefined })]),
      ]),
    ).toBe("Y N");
  });

  test("4 and 5 are answered as 1 and 2 would be, and store nothing", async () => {
    const trial = [paid(1, 100), paid(2, -60), paid(1, 5), keyed("PAYMENT", flags(5), { PAID_AMOUNT: "59" }), PREMIUM];
    const result = await judge(document([policy(trial)], flags(4)));
    expect([flagsOf(result), result.changes.size]).toEqual(["YYNN", 0]);
  });

  test("a real section does not see a trial", async () => {
    expect(await flagsAfter([[paid(1, 9, flags(4)), RETRIEVE, paid(2, -1), paid(1, 9)]])).toBe("YNNY");
  });

  test.each([
    [6, "quote"],
    [8, "cancel"],
    [9, "re-instate"],
  ])("%i is rejected, and the response says why", async (flag, word) => {
    expect(responseOf(await judge(batchOf(payment({}, flags(flag)))))).toContain(
      `Flag ${flag} (${word}) is only applicable for`,
    );
  });

  test("flags come from the nearest section that has them, at any depth", async () => {
    const sections = [
      RETRIEVE,
      element("CROP", {}, 'process_flag="3"', keyed("PAYMENT", "")),
      payment({}, flags(1)),
      keyed("PAYMENT", "", { PAID_AMOUNT: "1" }),
    ];
    expect(await flagsAfter([[payment()], document([policy(sections, {}, flags(2))], 'CHANGE_FLAG="1"')])).toBe(
      "Y YDYN",
    );
  });

  test("a flag sent as a tag is not overlooked", async () => {
    const result = await judge(
      document([policy([payment()], { PROCESS_FLAG: 4 }), policy([disbursement({ PROCESS_FLAG: 4 })])]),
    );
    expect([flagsOf(result), result.changes.size]).toEqual(["YY", 0]);
  });
});

describe("change flags", () => {
  test("1 allows no change, but allows the stored values again", async () => {
    expect(
      await flagsAfter([
        [payment()],
        [modify({ PAID_AMOUNT: "250" }, 1), modify({ PAID_AMOUNT: "251" }, 1), modify({ PAID_AMOUNT: "251" }, 2)],
      ]),
    ).toBe("Y YNY");
  });

  test("3 needs an authorization each time, and a stored one does not trouble flag 2", async () => {
    const authorized = { AUTHORIZATION_NUM: "00417" };
    const batches = [
      [payment(authorized, flags(1, 3))],
      [modify({}, 3), modify({ PAID_AMOUNT: "1" })],
      [keyed("PAYMENT", flags(3, 3)), keyed("PAYMENT", flags(3, 3), authorized)],
    ];
    expect(await flagsAfter(batches)).toBe("Y NY ND");
  });
});

describe("sums", () => {
  test("no addition, change or deletion may take a policy's payments below zero", async () => {
    const batches = [
      [paid(2, -40), paid(1, 100), paid(2, -40)],
      [modify({ PAID_AMOUNT: "39.99" }), remove("PAYMENT")],
      [remove("PAYMENT", 2), remove("PAYMENT")],
    ];
    expect(await flagsAfter(batches)).toBe("NYY NN DD");
  });

  test("a claim's disbursements of one code stay above zero until none is left", async () => {
    const back = (amount) => disbursement({ RECORD_NUMBER: 2, CLAIM_NUMBER: "501", TOTAL_AMOUNT: amount });
    const move = (tags) => keyed("DISBURSEMENT", flags(2), tags);
    const batches = [
      [disbursement()],
      [back("-1200"), back("-1199.99")],
      [move({ CLAIM_NUMBER: "502" }), move({ TOTAL_LOSS_CODE: "E" }), remove("DISBURSEMENT")],
      [remove("DISBURSEMENT", 2), remove("DISBURSEMENT")],
    ];
    expect(await flagsAfter(batches)).toBe("Y NY NNN DD");
  });

  test("document order holds across several POLICY sections of one policy", async () => {
    const other = policy([paid(2, -5)], { POLICY_NUMBER: "0520028" });
    expect(
      await flagsAfter([
        document([policy([paid(2, -5), paid(1, 5)]), other, policy([paid(2, -5)], { POLICY_NUMBER: "410017" })]),
      ]),
    ).toBe("NYNY");
  });
});

describe("the prepayment flag", () => {
  const ordinary = (number) => payment({ RECORD_NUMBER: number, PREPAYMENT_FLAG: 0 });

  test("may be either before the document's first premium, and is 0 after it", async () => {
    expect(
      await flagsAfter([
        [paid(1, 5), ordinary(2), PREMIUM, paid(3, 5), ordinary(4)],
        [paid(5, 5), ordinary(6)],
      ]),
    ).toBe("YYNY NY");
  });

  test("counts a premium that is only validated for trials, and not for real payments", async () => {
    const trialPremium = PREMIUM.replace("<PREMIUM>", `<PREMIUM ${flags(4)}>`);
    const trialPayment = payment({ RECORD_NUMBER: 3, PREPAYMENT_FLAG: 0 }, flags(4));
    expect(await flagsAfter([[ordinary(1), trialPayment, trialPremium, ordinary(2), paid(4, 5)]])).toBe("NYNY");
  });

  test("remembers a premium sent alone, but not a quote or another year's", async () => {
    const ignored = document([policy([PREMIUM], {}, flags(6)), policy([PREMIUM], { REINSURANCE_YEAR: "2011" })]);
    expect(await flagsAfter([ignored, [paid(1, 5)], [PREMIUM], [paid(2, 5), modify({ PAID_AMOUNT: "6" })]])).toBe(
      " Y  NY",
    );
  });
});
