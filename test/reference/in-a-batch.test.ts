import { expect, it } from "vitest";
import { lgm14, p10 } from "../pass/records.ts";
import { judge } from "../support/lanes.ts";

const HEADER = "Commodity Code|Commodity Name\n";

it("tells each batch that uses a table that it has no rows, and no other batch", async () => {
  const reference = { "2027_A00420_Commodity_YTD.txt": HEADER };
  const notice = "The Commodity table (A00420) of 2027 has no rows in force";
  const using = await judge([p10(), lgm14()], { reference });
  expect(using.verdicts).toBe("AR");
  expect(using.summary.notices.join()).toContain(notice);
  expect((await judge([p10()], { reference })).summary.notices.join()).not.toContain(notice);
});

it("reports a code as not checked when only daily files are loaded and they lack it", async () => {
  const daily = { "2027_A00420_Commodity_Daily.txt": `${HEADER}0041|Corn\n` };
  const alone = await judge([p10(), lgm14()], { reference: daily });
  expect(alone.verdicts).toBe("AA");
  expect(JSON.stringify(alone.summary.notChecked)).toContain("(A00420) of 2027 holds only daily files");
  const reference = { ...daily, "2027_A00420_Commodity_YTD.txt": `${HEADER}0011|Wheat\n` };
  expect((await judge([p10(), lgm14()], { reference })).verdicts).toBe("AR");
});
