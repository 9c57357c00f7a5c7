import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { reportPage } from "../../lib/reports/report-page.ts";
import { renderReprocessPage } from "../../lib/reports/reprocess-page.ts";
import { launchChromium } from "../../scripts/chromium.ts";
import { HOSTILE, hostileBatch, hugeBatch, REPROCESSING, SAMPLES, SUMMARY } from "../reports/examples.ts";

const REPORT = reportPage(SUMMARY, SAMPLES);
let browser: Awaited<ReturnType<typeof launchChromium>>;
let folder: string;

beforeAll(async () => {
  browser = await launchChromium();
  folder = await mkdtemp(join(tmpdir(), "winnow-"));
});
afterAll(async () => {
  await browser?.close();
  await rm(folder, { recursive: true });
});

/** Opens a page from disk. The test fails if it fetches anything, raises a dialog or logs an error. */
async function show(markup, options = {}) {
  const url = pathToFileURL(join(folder, "report.html"));
  await writeFile(url, markup);
  const page = await browser.newPage(options);
  const surprises = [];
  page.on("request", (request) => request.url() === url.href || surprises.push(request.url()));
  page.on("dialog", (dialog) => surprises.push(dialog.message()) && dialog.dismiss());
  page.on("pageerror", (error) => surprises.push(error.message));
  page.on("console", (message) => surprises.push(message.text()));
  onTestFinished(async () => {
    await page.close();
    expect(surprises).toEqual([]);
  });
  await page.goto(url.href);
  return page;
}

const linesShown = (page) =>
  page.$$eval("[data-item]", (items) =>
    items.filter((item) => item.checkVisibility()).map((item) => Number(item.dataset.line)),
  );

describe("report.html in Chromium", () => {
  it("opens with the first root causes unfolded, and draws each share to scale", async () => {
    const page = await show(REPORT);
    expect(await linesShown(page)).toEqual([7, 8, 9, 1, 21]);
    const bar = page.getByRole("img", { name: "All: 1,000 of 1,012 records accepted" });
    const [whole, accepted, rejected] = await Promise.all(
      [bar, bar.locator(".accepted"), bar.locator(".rejected")].map(async (part) => (await part.boundingBox()).width),
    );
    expect(accepted / whole).toBeGreaterThan(0.95);
    expect(rejected).toBeGreaterThan(1);
  });

  it("searches folded findings too, and folds them again when cleared", async () => {
    const page = await show(REPORT);
    const search = async (query) => {
      await page.getByRole("searchbox").fill(query);
      return linesShown(page);
    };
    expect(await search("farm-11")).toEqual([11]);
    expect(await page.getByRole("status").textContent()).toBe("Showing 1 of the 13 on this page.");
    expect(await search("line 1")).toEqual([1]);
    expect(await search("2000901")).toEqual([21]);
    expect(await search("nowhere")).toEqual([]);
    await page.getByRole("button", { name: "Clear" }).click();
    expect(await linesShown(page)).toEqual([7, 8, 9, 1, 21]);
  });

  it("filters by record type and severity", async () => {
    const page = await show(REPORT);
    await page.getByLabel("Record type", { exact: true }).selectOption("P21");
    expect(await linesShown(page)).toEqual([22, 23, 24]);
    await page.getByLabel("Record type", { exact: true }).selectOption("P12");
    await page.getByLabel("Severity").selectOption("warning");
    expect(await linesShown(page)).toEqual([1]);
  });

  it("works by keyboard, from a search to the root cause that it hid", async () => {
    const page = await show(REPORT);
    await page.keyboard.press("/");
    await page.keyboard.type("line 22");
    const focused = () => page.evaluate(() => document.activeElement.textContent);
    for (let tabs = 0; tabs < 10 && (await focused()) !== "Go to line 21"; tabs++) await page.keyboard.press("Tab");
    await page.keyboard.press("Enter");
    expect(await page.locator(":target").innerText()).toMatch(/Line 21.*Disbursements/s);
    await page.locator("#rule-1200801 > summary").press("Enter");
    expect(await linesShown(page)).toEqual([1, 21]);
  });

  it("can be read with scripts off", async () => {
    const page = await show(REPORT, { javaScriptEnabled: false });
    expect(await page.getByRole("searchbox").count()).toBe(0);
    await page.getByText("2 more findings").click();
    expect(await page.locator("#line-11").isVisible()).toBe(true);
  });

  it("prints every rule unfolded, without the controls", async () => {
    const page = await show(REPORT);
    await page.emulateMedia({ media: "print" });
    expect(await linesShown(page)).toEqual([7, 8, 9, 1, 21, 22, 23, 24]);
    expect(await page.getByRole("searchbox").count()).toBe(0);
    expect(await page.locator("#rule-1200801").innerText()).toContain("2 more findings, not printed");
  });

  it("keeps users' text as text", async () => {
    const page = await show(reportPage(...hostileBatch()));
    expect(await page.locator("pre").first().textContent()).toBe(HOSTILE);
    expect([await page.locator("img").count(), await page.locator("script").count()]).toEqual([0, 1]);
  });

  it("searches the page of a million findings", async () => {
    const page = await show(reportPage(...hugeBatch()));
    await page.getByRole("searchbox").fill("line 20009");
    expect(await linesShown(page)).toEqual([20_009]);
  });

  it.each([
    ["a report", REPORT],
    ["hostile text", reportPage(...hostileBatch())],
    ["reprocessing", renderReprocessPage(REPROCESSING)],
  ])("fits %s on a narrow screen", async (_, markup) => {
    const page = await show(markup, { viewport: { width: 320, height: 640 } });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);
  });
});

describe("the reprocessing page in Chromium", () => {
  it("searches and filters the changed records", async () => {
    const page = await show(renderReprocessPage(REPROCESSING));
    await page.getByRole("searchbox").fill("payment type");
    expect(await linesShown(page)).toEqual([12]);
    await page.getByRole("button", { name: "Clear" }).click();
    await page.getByLabel("Now").selectOption("Accepted");
    expect(await linesShown(page)).toEqual([40]);
  });
});
