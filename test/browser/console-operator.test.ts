import { readFileSync } from "node:fs";
import { afterAll, describe, expect, it } from "vitest";
import { submit, WinnowClient } from "../../lib/client/index.ts";
import { startLocalStack } from "../../local-stack/stack.ts";
import { aipTable, prepayments, sourceOf } from "../end-to-end/batches.ts";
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

let failing = false;
const stack = await startLocalStack({
  beforeStep(name) {
    if (failing && name === "balance") throw new Error("the disk caught fire");
  },
});
afterAll(stack.close);
const client = new WinnowClient({ endpoint: stack.endpoint });
const send = (aip, ...policies) => submit(client, sourceOf(prepayments(aip, policies)));
const stands = async (key) => (await client.call("getPolicy", { key })).policies.length === 1;

describe("an operator, by keyboard alone", () => {
  it("replays one failed batch, and abandons another after being told what that means", async () => {
    failing = true;
    await Promise.all([send("QA", "REPLAYED"), send("QB", "LOST")]);
    await send("QB", "BEHIND");
    failing = false;
    const page = await openConsole(stack.endpoint, "/");
    await press(page, link(page, "Recovery"));
    await says(page, /QA\/2027\/1 Failed.*caught fire.*QB\/2027\/2 Held by batch 1/);
    await expectAccessible(page);

    await press(page, button(page, "Replay QA/2027/1"));
    await link(page, "QA/2027/1").waitFor({ state: "detached" });
    expect(await stands("REPLAYED")).toBe(true);

    await press(page, button(page, "Abandon QB/2027/1"));
    await says(page, "This cannot be undone");
    await expectAccessible(page);
    await page.keyboard.press("Escape");
    expect((await client.call("getBatch", { aip: "QB", year: 2027, number: 1 })).batch.state).toBe("failed");
    await page.keyboard.press("Enter");
    await page.getByLabel("Reason").waitFor();
    await page.keyboard.type("<b>beyond mending</b>\n");
    await says(page, "Every batch has finished");
    expect([await stands("LOST"), await stands("BEHIND")]).toEqual([false, true]);

    await press(page, button(page, "Run the audit"));
    await says(page, "The audit found no difference in 2 lanes");
    await press(page, link(page, "Action log"));
    await says(page, /Abandon batch Done.*reason: <b>beyond mending<\/b>.*Replay batch Done/);
  });

  it("loads a table, sees what reprocessing would change, promotes it and undoes it", async () => {
    await send("QC", "ONE", "TWO");
    const page = await openConsole(stack.endpoint, "/reference");
    await page.getByLabel("Load tables and layout files").setInputFiles([
      { name: "2027_D00100_IceAip_YTD.txt", mimeType: "text/plain", buffer: Buffer.from(aipTable("QA", "QB", "ZZ")) },
      { name: "diary.txt", mimeType: "text/plain", buffer: Buffer.from("This is private.") },
    ]);
    await says(page, /Load 1 file\?.*Skipped diary.txt/);
    await press(page, button(page, "Load them"));
    await says(page, /D00100 2027 3 /);

    await press(page, link(page, "Reprocessing"));
    await tabTo(page, page.getByLabel("AIP", { exact: true }));
    await page.keyboard.type("QC");
    await press(page, button(page, "Reprocess 2027"));
    // The table lacks QC, so its two prepayments of $12.50 are lost.
    await says(page, /What a promotion would change.*P12 -\$25\.00 \$25\.00 \$0\.00 2 0/);
    await says(page, "P12 ONE Accepted Rejected $12.50");
    await expectAccessible(page);
    const { bytes } = await downloaded(page, () => press(page, button(page, "Download changes.csv")));
    expect(`${bytes}`).toContain("QC,1,4,P12,TWO,A,R,12.50");
    expect(await stands("ONE")).toBe(true);

    await press(page, button(page, "Promote"));
    expect(await page.getByRole("dialog").innerText()).toMatch(/4 records change.*-\$25\.00/s);
    await press(page, button(page, "Promote it"));
    await says(page, "QC Promoted");
    expect(await stands("ONE")).toBe(false);
    await press(page, button(page, "Undo the promotion"));
    await press(page, button(page, "Undo it"));
    await says(page, "QC Ready to promote");
    expect(await stands("ONE")).toBe(true);
  });

  it("suspends and resumes a record type, and gives and takes a role", async () => {
    const page = await openConsole(stack.endpoint, "/reference");
    await press(page, button(page, "Suspend a record type"));
    await page.getByLabel("Record type", { exact: true }).waitFor();
    await page.keyboard.type("P12\n");
    await button(page, "Resume P12").waitFor();
    await press(page, link(page, "Check a file"));
    await chooseFile(page, "a.txt", prepayments("QA", ["SUSPENDED"]));
    await says(page, /1 of 2 records passed.*It used the reference tables in force/);
    await press(page, link(page, "Reference tables"));
    await press(page, button(page, "Resume P12"));
    await says(page, "No record type is suspended");

    await press(page, link(page, "People"));
    await press(page, button(page, "Add a person"));
    await page.getByLabel("Email address").waitFor();
    await page.keyboard.type("filer@example.com");
    await tabTo(page, page.getByLabel("AIP Code"));
    await page.keyboard.type("qa\n");
    await says(page, "filer@example.com AIP QA Not yet");
    await press(page, button(page, "Remove filer@example.com"));
    await press(page, button(page, "Remove the person"));
    await says(page, "Nobody has been given a role");
  });
});

it("previews an escrow export, makes it once, and voids it", async () => {
  await submit(client, sourceOf(readFileSync("events/samples/batch-1.txt")));
  const page = await openConsole(stack.endpoint, "/exports");
  await page.getByLabel("Settings file").setInputFiles("events/samples/srf-settings.json");
  await button(page, "Replace them").click();
  await says(page, "RMA ESCROW");
  await page.getByLabel("Checks issued from").fill("2026-10-01");
  await page.getByLabel("Checks issued through").fill("2026-10-31");
  await button(page, "Preview").click();
  // Claim 7001's escrow check is due. Claim 7002 was rejected, so its check awaits correction.
  await says(page, /Would be exported \$18,250\.00.*awaits correction.*\$9,480\.50.*No SRF export has been made/);
  await expectAccessible(page);
  await button(page, "Make this export").click();
  await button(page, "Make the export").click();
  await says(page, /Export srf\/1.*Exported \$18,250\.00/);
  await button(page, "Void this export").click();
  await page.getByLabel("Reason").fill("The bank returned it.");
  await button(page, "Void it").click();
  await says(page, "its $18,250.00 fell due again");
  expect((await client.call("listExports", { kind: "srf" })).exports).toHaveLength(1);
});
