// Makes docs/console.png: the first sample batch, checked in the console, with one line open for mending.
import { join } from "node:path";
import { CONSOLE_PATH } from "../lib/contract/console.ts";
import { startLocalStack } from "../local-stack/stack.ts";
import { launchChromium } from "./chromium.ts";

const root = join(import.meta.dirname, "..");
const [stack, browser] = await Promise.all([startLocalStack(), launchChromium()]);
try {
  const page = await browser.newPage({ viewport: { width: 1280, height: 900 } });
  await page.goto(`${stack.endpoint}${CONSOLE_PATH}check`);
  await page.getByLabel("Batch file").setInputFiles(join(root, "events/samples/batch-1.txt"));
  await page.getByRole("button", { name: "Mend line 22" }).click();
  await page.getByLabel("Line 22", { exact: true }).waitFor();
  await page.mouse.move(0, 0);
  await page.screenshot({ path: join(root, "docs/console.png"), caret: "initial" });
} finally {
  await Promise.all([browser.close(), stack.close()]);
}
