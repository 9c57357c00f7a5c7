import { readFileSync } from "node:fs";
import { afterAll, expect, it } from "vitest";
import { WinnowClient } from "../../lib/client/index.ts";
import { startLocalStack } from "../../local-stack/stack.ts";
import { startProvider } from "../login/provider.ts";
import { button, chooseFile, downloaded, expectAccessible, link, openConsole, says } from "./console-support.ts";

const provider = await startProvider();
const WINNOW_LOGIN = JSON.stringify({ issuer: provider.issuer, clientId: "winnow" });
const stack = await startLocalStack({ environment: { WINNOW_LOGIN } });
const origin = stack.endpoint.replace("127.0.0.1", "localhost");
provider.register(origin, [{ client_id: "winnow" }]);
afterAll(() => Promise.all([stack.close(), provider.close()]));
const operator = new WinnowClient({ endpoint: stack.endpoint });
await operator.call("savePerson", { email: "filer@example.com", role: "aip", aip: "ZZ" });
const BATCH = readFileSync("events/samples/batch-1.txt", "utf8");

async function signIn(page, account) {
  await page.getByRole("banner").getByRole("link", { name: "Sign in" }).click();
  await page.getByLabel("Account").fill(account);
  await button(page, "Sign in").click();
  await button(page, "Sign out").waitFor();
}

async function mendCommodity(page) {
  await button(page, "Mend line 17").click();
  await page.getByLabel("Line 17", { exact: true }).waitFor();
  await page.keyboard.type("0011\n");
}

it("checks and mends a file for someone who has no account, even once the connection is lost", async () => {
  const page = await openConsole(origin, "/");
  await says(page, "You need no account");
  await expectAccessible(page);
  await page.getByRole("main").getByRole("link", { name: "Check a file" }).click();
  await chooseFile(page, "batch.txt", BATCH);
  await says(page, /14 of 22 records passed.*Sign in to try this file/);
  await page.context().setOffline(true);
  await mendCommodity(page);
  await button(page, "Check again").click();
  // The P14 is mended, and its P11 stands with it.
  await says(page, "16 of 22 records passed");
  const saved = await downloaded(page, () => button(page, "Download the mended file").click());
  expect(saved).toEqual({ name: "batch.mended.txt", bytes: Buffer.from(BATCH.replace("|01|11|", "|01|0011|")) });
});

it("keeps the mending when a session ends, and submits it after a new login in another tab", async () => {
  const page = await openConsole(origin, "/check");
  await signIn(page, "filer");
  await chooseFile(page, "batch.txt", BATCH);
  await mendCommodity(page);
  await page.context().clearCookies({ name: "__Host-winnow-session" });
  await link(page, "Batches").click();
  await says(page, "Your session has ended. Any file that you are mending is still here.");
  await expectAccessible(page);

  const [tab] = await Promise.all([page.waitForEvent("popup"), link(page, "Sign in, in a new tab").first().click()]);
  // The provider still knows the account, unless Winnow asks it for a fresh login.
  await tab.getByLabel("Account").or(button(tab, "Sign out")).waitFor();
  if (await tab.getByLabel("Account").isVisible())
    await tab
      .getByLabel("Account")
      .fill("filer")
      .then(() => tab.keyboard.press("Enter"));
  await button(tab, "Sign out").waitFor();
  await button(page, "Sign out").waitFor();
  await link(page, "Check a file").first().click();
  await button(page, "Check again").click();
  await button(page, "Submit").click();
  await button(page, "Submit the file").click();
  await says(page, /Batch ZZ\/2027\/1.*16 of 22 records accepted/);
});

it("warns before an idle session ends, and lets the user stay", async () => {
  const page = await openConsole(origin, "/batches");
  await page.clock.install();
  await signIn(page, "filer");
  await page.clock.fastForward("28:30");
  await says(page, "Your session ends within two minutes");
  const [request] = await Promise.all([
    page.waitForRequest((each) => each.method() === "POST"),
    button(page, "Stay signed in").click(),
  ]);
  expect([request.url(), (await request.response()).status()]).toEqual([`${origin}/console/api/session`, 200]);
});

it("tells someone with no role whom to ask", async () => {
  const page = await openConsole(origin, "/batches");
  await signIn(page, "stranger");
  await says(page, "Ask an operator to give you one");
  await expectAccessible(page);
});
