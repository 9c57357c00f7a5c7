import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, chromium } from "playwright-core";

const COMMANDS = ["chromium", "chromium-browser", "google-chrome"];

/** The browser that WINNOW_CHROMIUM names, else the one on PATH. It reaches only loopback. */
export function launchChromium(): Promise<Browser> {
  const onPath = (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => COMMANDS.map((name) => join(folder, name)));
  const executablePath = process.env.WINNOW_CHROMIUM || onPath.find((path) => existsSync(path));
  if (executablePath === undefined) throw new Error("Install Chromium, or give its path in WINNOW_CHROMIUM.");
  const args = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost"];
  return chromium.launch({ executablePath, args });
}
