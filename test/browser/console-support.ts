import { readdirSync } from "node:fs";
import { buffer } from "node:stream/consumers";
import { AxeBuilder } from "@axe-core/playwright";
import { afterAll, expect, onTestFinished } from "vitest";
import { launchChromium } from "../../scripts/chromium.ts";

const WAIT_MS = 60_000;
const browser = await launchChromium();
afterAll(() => browser.close());

/** Opens the console. The test fails if the page throws, breaks its security policy or raises a script's dialog. */
export async function openConsole(endpoint, path, { as = undefined, ...options } = {}) {
  const context = await browser.newContext({ viewport: { width: 1280, height: 900 }, ...options });
  context.setDefaultTimeout(WAIT_MS);
  if (as) await context.addInitScript((aip) => sessionStorage.setItem("winnow-as", aip), as);
  const page = await context.newPage();
  const surprises = [];
  page.on("pageerror", (error) => surprises.push(error.message));
  page.on("console", (message) => message.text().includes("Content Security Policy") && surprises.push(message.text()));
  page.on("dialog", (dialog) => {
    if (dialog.type() !== "beforeunload") surprises.push(dialog.message());
    return dialog.dismiss();
  });
  onTestFinished(async () => {
    await context.close();
    expect(surprises).toEqual([]);
  });
  await page.goto(`${endpoint}/console${path}`);
  return page;
}

export const button = (page, name) => page.getByRole("button", { name, exact: true });
export const link = (page, name) => page.getByRole("link", { name, exact: true });

/** Waits until the main part of the page says this. */
export async function says(page, words) {
  const text = async () => (await page.locator("main").innerText()).replace(/\s+/g, " ");
  await expect.poll(text, { timeout: WAIT_MS }).toMatch(words);
}

/** Reaches an element with the Tab key alone, and presses Enter on it. */
export async function press(page, locator) {
  await tabTo(page, locator);
  await page.keyboard.press("Enter");
}

export async function tabTo(page, locator) {
  const element = await locator.elementHandle();
  for (let presses = 0; !(await element.evaluate((each) => each === document.activeElement)); presses++) {
    if (presses > 300) throw new Error(`The Tab key never reaches ${locator}.`);
    await page.keyboard.press("Tab");
  }
}

export function chooseFile(page, name, content, label = /^(Batch file|Check another file)$/) {
  return page.getByLabel(label).setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(content) });
}

/** Returns the name and the bytes of what an action downloads. */
export async function downloaded(page, action) {
  const [download] = await Promise.all([page.waitForEvent("download"), action()]);
  return { name: download.suggestedFilename(), bytes: await buffer(await download.createReadStream()) };
}

/** Holds the screen to axe's rules, once it has loaded, and to the width of its window. */
export async function expectAccessible(page) {
  await page.locator("h1").waitFor();
  await page.waitForFunction(() => document.querySelector("progress") === null);
  const { violations } = await new AxeBuilder({ page }).analyze();
  const found = violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
  if (await page.evaluate(() => document.documentElement.scrollWidth > innerWidth)) found.push("The page is too wide.");
  expect(found, page.url()).toEqual([]);
}

/** Gives a function that calls the built worker from the page. Files go in as `{ name, bytes }`, and come back as bytes. */
export async function workerOf(page) {
  const script = readdirSync("dist/console/assets").find((name) => name.endsWith(".worker.js"));
  const worker = await page.evaluateHandle((name) => new Worker(`/console/assets/${name}`), script);
  const pack = ({ name, bytes }) => ({ name, base64: Buffer.from(bytes).toString("base64") });
  return async (name, { file, reference = [], edits = [], ...rest }) => {
    const request = { file: pack(file), reference: reference.map(pack), edits, ...rest };
    const reply = await worker.evaluate(callInPage, { name, request });
    return JSON.parse(reply, (_, value) => (value?.base64 === undefined ? value : Buffer.from(value.base64, "base64")));
  };
}

async function callInPage(worker, { name, request }) {
  const fileOf = ({ name, base64 }) => new File([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))], name);
  const pack = async (blob) => ({
    base64: btoa(Array.from(new Uint8Array(await blob.arrayBuffer()), (byte) => String.fromCharCode(byte)).join("")),
  });
  const { file, reference, edits } = request;
  const unpacked = { ...request, file: fileOf(file), reference: reference.map(fileOf), edits: new Map(edits) };
  const { result, error } = await new Promise((resolve) => {
    worker.onmessage = ({ data }) => data.progress || resolve(data);
    worker.postMessage({ id: 1, name, request: { suspended: [], ...unpacked } });
  });
  if (result instanceof Blob) return JSON.stringify(await pack(result));
  if (result?.files === undefined) return JSON.stringify(result ?? { error });
  const files = await Promise.all([...result.files].map(async ([name, blob]) => [name, await pack(blob)]));
  return JSON.stringify({ ...result, files: Object.fromEntries(files) });
}
