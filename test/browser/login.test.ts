import { text } from "node:stream/consumers";
import { afterAll, expect, it } from "vitest";
import { WinnowClient } from "../../lib/client/index.ts";
import { listenOnLoopback } from "../../local-stack/loopback.ts";
import { startLocalStack } from "../../local-stack/stack.ts";
import { launchChromium } from "../../scripts/chromium.ts";
import { startProvider } from "../login/provider.ts";
import { fileOf, policy } from "../simulation/records.ts";

const provider = await startProvider();
const WINNOW_LOGIN = JSON.stringify({ issuer: provider.issuer, clientId: "winnow" });
const stack = await startLocalStack({ environment: { WINNOW_LOGIN } });
// By this name the console is another site than the provider and the buckets, as it is on AWS.
const origin = stack.endpoint.replace("127.0.0.1", "localhost");
provider.register(origin, [{ client_id: "winnow" }]);
const neighbour = await listenOnLoopback((_, response) => void response.end("Another page"));
const browser = await launchChromium();
afterAll(async () => {
  await browser.close();
  await Promise.all([stack.close(), neighbour.close(), provider.close()]);
});

const operator = new WinnowClient({ endpoint: stack.endpoint });
await operator.call("savePerson", { email: "filer@example.com", role: "aip", aip: "XX" });
const page = await browser.newPage();

/** Makes a request from the open page, so that the browser's cookie, CORS and CSP rules all apply. */
function fetchInPage(url, init = {}) {
  return page.evaluate(
    ([url, init]) =>
      fetch(url, init).then(
        async (response) => ({ status: response.status, body: await response.text() }),
        () => "blocked",
      ),
    [url, init],
  );
}

async function call(path, body = undefined) {
  const change = { method: "POST", headers: { "x-winnow-console": "1" }, body: JSON.stringify(body) };
  return JSON.parse((await fetchInPage(`/console/api${path}`, body && change)).body);
}

async function signIn(tab, account) {
  await tab.getByRole("link", { name: "Sign in" }).first().click();
  await tab.getByLabel("Account").fill(account);
  await tab.getByRole("button", { name: "Sign in" }).click();
}

it("signs in, files a batch by presigned URLs, keeps other pages out, and signs out", async () => {
  await page.goto(`${origin}/console/check`);
  await signIn(page, "filer");
  await page.getByText("filer@example.com · AIP XX").waitFor();
  expect(page.url()).toBe(`${origin}/console/check`);
  expect(await call("/session")).toMatchObject({ name: "filer@example.com", role: "aip", aip: "XX" });
  expect(await page.evaluate("document.cookie")).toBe("");

  const body = fileOf("XX", policy("K1"));
  const { url, uploadId } = await call("/uploads", { length: body.length });
  const put = { method: "PUT", headers: { "if-none-match": "*" }, body };
  expect([(await fetchInPage(url, put)).status, (await fetchInPage(url, put)).status]).toEqual([200, 412]);
  await expect
    .poll(async () => (await call(`/uploads/${uploadId}`)).batch?.state, { timeout: 60_000 })
    .toBe("finished");
  const link = (await call("/batches/XX/2027/1")).files.find(({ name }) => name === "accepted.txt").url;
  expect((await fetchInPage(link)).body).toContain("|K1|");
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.evaluate((to) => location.assign(to), link),
  ]);
  expect(await text(await download.createReadStream())).toContain("|K1|");
  expect(await fetchInPage(neighbour.url, { mode: "no-cors" })).toBe("blocked");

  // This page is of the console's own site, so the browser would send the cookie for it.
  await page.goto(neighbour.url.replace("127.0.0.1", "localhost"));
  const logout = `${origin}/console/api/logout`;
  await fetchInPage(logout, { method: "POST", mode: "no-cors", credentials: "include" });
  expect(await fetchInPage(`${origin}/console/api/batches`, { credentials: "include" })).toBe("blocked");
  expect(await fetchInPage(link)).toBe("blocked");

  await page.goto(`${origin}/console/`);
  expect(await call("/session")).toMatchObject({ signedIn: true });
  await page.getByRole("button", { name: "Sign out" }).click();
  await page.getByRole("button", { name: "Leave the provider" }).click();
  await page.waitForURL(`${origin}/console/`);
  expect(await call("/batches")).toMatchObject({ code: "signed-out" });
});

it("tells someone that the provider refused them, or that they have no role", async () => {
  const tab = await browser.newPage();
  await tab.goto(`${origin}/console/`);
  await signIn(tab, "");
  await expect.poll(() => tab.getByText("did not let you sign in").count(), { timeout: 20_000 }).toBe(1);
  await signIn(tab, "stranger");
  await expect.poll(() => tab.getByText("have no role yet").count(), { timeout: 20_000 }).toBe(1);
});
