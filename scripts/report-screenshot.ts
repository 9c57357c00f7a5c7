// Makes docs/report.png from the first sample batch: node scripts/report-screenshot.ts
import { spawnSync } from "node:child_process";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { EXIT } from "../cli/exit.ts";
import { launchChromium } from "./chromium.ts";

const WIDTH = 1200;
const FINDINGS_SHOWN = 2;
const root = fileURLToPath(new URL("..", import.meta.url));

await using cleanUp = new AsyncDisposableStack();
const out = cleanUp.adopt(await mkdtemp(join(tmpdir(), "winnow-")), (folder) => rm(folder, { recursive: true }));
const options = ["--reference", "events/samples/reference", "--received", "2026-10-15T14:30:00Z", "--out", out];
const check = spawnSync(process.execPath, ["cli/main.ts", "check", "events/samples/batch-1.txt", ...options], {
  cwd: root,
});
if (check.status !== EXIT.findings) throw new Error(`The sample gave exit status ${check.status}: ${check.stderr}`);

const browser = cleanUp.adopt(await launchChromium(), (each) => each.close());
const page = await browser.newPage({ viewport: { width: WIDTH, height: 800 }, deviceScaleFactor: 1.25 });
await page.goto(pathToFileURL(join(out, "report.html")).href);
const last = await page
  .locator(".rule")
  .nth(FINDINGS_SHOWN - 1)
  .boundingBox();
if (last === null) throw new Error("The sample's report shows too few findings.");
const clip = { x: 0, y: 0, width: WIDTH, height: last.y + last.height + 7 };
await page.screenshot({ path: join(root, "docs/report.png"), fullPage: true, clip });
