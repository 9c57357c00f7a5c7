import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { commandsPage } from "../../scripts/manual/commands-page.ts";

test("docs/commands.md is current", () => {
  expect(readFileSync("docs/commands.md", "utf8"), 'Run "npm run manual".').toBe(commandsPage());
});

test("a subcommand has its whole name, its arguments and the options that it requires", () => {
  expect(commandsPage()).toContain("### winnow export release\n\n`winnow export release HOLD... --reason TEXT`");
});

test("the options that every service command takes are described once", () => {
  expect(commandsPage().match(/^\| `--endpoint URL`/gm)).toHaveLength(1);
});
