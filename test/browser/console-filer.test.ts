import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { WinnowClient } from "../../lib/client/index.ts";
import { prepayments } from "../end-to-end/batches.ts";
import { scratchFolder, serve } from "../end-to-end/command.ts";
import {
  button,
  chooseFile,
  downloaded,
  expectAccessible,
  link,
  openConsole,
  press,
  says,
  tabTo,
} from "./console-support.ts";

const { endpoint } = await serve(scratchFolder().path("state"));
const client = new WinnowClient({ endpoint });
const BATCH = readFileSync("events/samples/batch-1.txt", "utf8");
const batchesOf = async (aip) => (await client.call("listBatches", { aip })).batches;

async function submit(page) {
  await press(page, button(page, "Submit"));
  await press(page, button(page, "Submit the file"));
}

it("takes a filer by keyboard from a faulty batch to nothing outstanding", { timeout: 300_000 }, async () => {
  const page = await openConsole(endpoint, "/check", { as: "ZZ" });
  const chooser = page.waitForEvent("filechooser");
  await press(page, page.getByLabel("Batch file"));
  await (await chooser).setFiles("events/samples/batch-1.txt");
  await says(page, "14 of 22 records passed. 4 errors need mending.");
  await expectAccessible(page);
  await submit(page);
  await says(page, /Batch ZZ\/2027\/1.*14 of 22 records accepted.*Its leading zeros seem lost/);
  const rejected = await downloaded(page, () => press(page, button(page, "Download rejected.txt")));
  expect(`${rejected.bytes}`.trimEnd().split("\n")).toHaveLength(8);

  await press(page, link(page, "Outstanding"));
  await says(page, /Records outstanding 8 .* \$9,480\.50/);
  await expectAccessible(page);
  await press(page, button(page, "Mend them here"));
  await press(page, button(page, "Make the certain repairs"));
  await says(page, /2 errors need mending.*2 repairs were made.*1 value has more than one reading.*9\/1\/2026/);
  await expectAccessible(page);
  await press(page, button(page, "My dates put the month first"));
  await says(page, "1 error needs mending");

  // Claim 7002 is five cents out. The finding is on its P20, and the fault is in one of its P21s.
  await press(page, page.getByRole("button", { name: /^Mend line/ }));
  await press(page, page.getByText("Other lines of this policy"));
  const box = page.locator("textarea").filter({ hasText: "3360.20" });
  const mended = (await box.inputValue()).replace("3360.20", "3360.25");
  await tabTo(page, box);
  await page.keyboard.press("ControlOrMeta+A");
  await page.keyboard.type(mended);
  await expectAccessible(page);
  await press(page, button(page, "Check again"));
  await says(page, "No record would be rejected");

  await press(page, button(page, "Try against the ledger"));
  await says(page, /Tried against the ledger.*No record would be rejected/);
  await expectAccessible(page);
  expect(await batchesOf("ZZ")).toHaveLength(1);
  await submit(page);
  await says(page, /Batch ZZ\/2027\/2.*Mended: 8 records/);
  await press(page, link(page, "Receipt"));
  await says(page, /Receipt for batch ZZ\/2027\/2.*resend\.mended\.txt/);
  await press(page, link(page, "Outstanding"));
  await says(page, "Nothing is outstanding");
  await press(page, link(page, "Overview"));
  await says(page, "Records standing in 2027 22 Disbursed (P20A) $29,480.50 Records outstanding 0");
  await press(page, link(page, "Find a policy"));
  await tabTo(page, page.getByLabel("Policy key"));
  await page.keyboard.type("IA-1002\n");
  await says(page, "$3,360.25");
});

describe("findings", () => {
  const HOSTILE = "<img src=x onerror=alert(1)>";
  const faulty = (aip) =>
    [
      ...Array.from({ length: 23 }, (_, index) => `${aip}|2027|P10|P${index}|0000000|205|19\n`),
      `${aip}|2027|P10|<b>x</b>|${HOSTILE}|205|19\n`,
    ].join("");

  async function expectAllShown(page) {
    const cause = page.locator("details", { hasText: "23 findings" });
    for (const line of [11, 21]) {
      await button(cause, "Next").click();
      await cause.getByText(`Line ${line}`, { exact: true }).waitFor();
    }
    expect(await cause.locator(".finding b").allInnerTexts()).toEqual(["Line 21", "Line 22", "Line 23"]);
    await page.getByLabel("Search the findings").fill("ONERROR");
    await page.getByText("P10 <b>x</b>").waitFor();
    await expect.poll(() => page.locator(".finding").count()).toBe(1);
    await says(page, HOSTILE);
    expect(await page.locator("main img").count()).toBe(0);
  }

  it("are all there, paged and searchable, and stay text: in a check and in a batch", async () => {
    const page = await openConsole(endpoint, "/check", { as: "QA" });
    await chooseFile(page, `${HOSTILE}.txt`, faulty("QA"));
    await expectAllShown(page);
    await submit(page);
    await says(page, `Batch QA/2027/1 ${HOSTILE}.txt was received`);
    await expectAllShown(page);

    await link(page, "Outstanding").click();
    await button(page, "Dismiss line 24 of batch 1").click();
    await page.getByLabel("Reason").fill("It was a test.");
    await button(page, "Dismiss it").click();
    await says(page, "Records outstanding 23");
  });
});

it("takes back a round of mending, and asks before another file discards one", async () => {
  const page = await openConsole(endpoint, "/check", { as: "ZZ" });
  await chooseFile(page, "batch.txt.gz", gzipSync(BATCH));
  await button(page, "Make the certain repairs").click();
  // Claim 7002's four records are left, and the P12 whose date is in doubt.
  await says(page, /17 of 22 records passed.*batch\.mended\.txt/);
  await chooseFile(page, "other.txt", "no batch at all");
  await says(page, "Discard your mending?");
  await button(page, "Cancel").click();
  await button(page, "Undo the last mending").click();
  await says(page, "14 of 22 records passed");
  await chooseFile(page, "other.txt", "no batch at all");
  await says(page, /The file would be refused.*No record was judged/);
  await expectAccessible(page);
});

it("says that the connection is lost, and makes one batch when the file is sent again", async () => {
  const page = await openConsole(endpoint, "/submit", { as: "QB" });
  await chooseFile(page, "a.txt", prepayments("QB", ["ONCE"]));
  // The file arrives, and every answer is lost.
  await page.route(/X-Amz-Signature/, (route) => route.fetch().then(() => route.abort()));
  await submit(page);
  await says(page, "Winnow cannot be reached");
  await page.unrouteAll();
  await submit(page);
  await says(page, /Batch QB\/2027\/1.*2 of 2 records accepted/);
  expect(await batchesOf("QB")).toHaveLength(1);
});

it("offers the dry run for a file that is too large for the browser", async () => {
  const page = await openConsole(endpoint, "/check", { as: "QC" });
  await chooseFile(
    page,
    "large.gz",
    gzipSync(Buffer.alloc(257 * 1024 ** 2, "QC|2027|P10|K|0410017|205|19\n"), { level: 1 }),
  );
  await says(page, /more than 256 MiB.*large\.gz was not checked.*Try against the ledger/);
});
