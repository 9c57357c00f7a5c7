import { readFileSync } from "node:fs";
import type { Browser } from "playwright-core";
import { CONSOLE_PATH } from "../../lib/contract/console.ts";
import type { Summary } from "../../lib/reports/summary.ts";
import { grouped } from "../../lib/values/words.ts";
import { startLocalStack } from "../../local-stack/stack.ts";
import { launchChromium } from "../../scripts/chromium.ts";
import { type Bench, type Measure, printTable, typical } from "../bench.ts";

const LONGEST_MS = 600_000;

/** Gives the peak resident memory of the tab's process, which holds the worker too. Only Linux tells it. */
async function peakOfTab(browser: Browser): Promise<number> {
  if (process.platform !== "linux") return Number.NaN;
  const { processInfo } = await (await browser.newBrowserCDPSession()).send("SystemInfo.getProcessInfo");
  const peaks = processInfo
    .filter(({ type }) => type === "renderer")
    .map(({ id }) => Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${id}/status`, "utf8"))?.[1]));
  return (Math.max(...peaks) * 1024) / 1e6;
}

/** Times a new browser from the choice of the file until the page shows the counts that the command gave. */
async function inBrowser(endpoint: string, file: string, { accepted, sent }: Summary["records"]): Promise<Measure> {
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    await page.goto(`${endpoint}${CONSOLE_PATH}check`, { waitUntil: "networkidle" });
    const started = performance.now();
    await page.getByLabel("Batch file").setInputFiles(file);
    await page.locator(".verdict").waitFor({ timeout: LONGEST_MS });
    const seconds = (performance.now() - started) / 1000;
    await page.getByText(`${grouped(accepted)} of ${grouped(sent)} record`).waitFor();
    return { seconds, megabytes: await peakOfTab(browser) };
  } finally {
    await browser.close();
  }
}

/** The console's check in Chromium, beside `check`. */
export async function measure(bench: Bench): Promise<void> {
  const file = await bench.batch(bench.records);
  const stack = await startLocalStack();
  const [command, browser]: [Measure[], Measure[]] = [[], []];
  try {
    for (let repeat = 0; repeat < bench.repeats; repeat++) {
      command.push(await bench.check(file));
      const { records } = JSON.parse(readFileSync(bench.path("check/summary.json"), "utf8")) as Summary;
      browser.push(await inBrowser(stack.endpoint, file, records));
    }
  } finally {
    await stack.close();
  }
  const rows = Object.entries({ "winnow check": command, "The console": browser }).map(([name, measures]) => {
    const { seconds, megabytes } = typical(measures);
    return [name, seconds.toFixed(2), (seconds / typical(command).seconds).toFixed(1), megabytes.toFixed(0)];
  });
  printTable(["Checked by", "Seconds", "Ratio", "Peak MB"], rows);
}
