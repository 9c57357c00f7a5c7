import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { anchorOf } from "../../scripts/manual/markdown.ts";

const MANUAL = readdirSync("docs")
  .filter((name) => name.endsWith(".md"))
  .map((name) => join("docs", name));

const proseOf = (page) => readFileSync(page, "utf8").replace(/^ *```.*?```/gms, "");
const anchorsOf = (page) => Array.from(proseOf(page).matchAll(/^#+ (.+)$/gm), ([, heading]) => anchorOf(heading));

function linksOf(page) {
  return Array.from(proseOf(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g), ([text, path, anchor]) => ({
    text,
    target: path === "" ? page : join(dirname(page), path),
    anchor,
  }));
}

test.each(["README.md", "CONTRIBUTING.md", "SECURITY.md", ...MANUAL])("every link in %s leads somewhere", (page) => {
  const broken = linksOf(page).filter(
    ({ target, anchor }) => !existsSync(target) || (anchor !== undefined && !anchorsOf(target).includes(anchor)),
  );
  expect(broken.map(({ text }) => text)).toEqual([]);
});

test("the README links to every page of the manual", () => {
  const linked = linksOf("README.md").map(({ target }) => target);
  expect(MANUAL.filter((page) => !linked.includes(page))).toEqual([]);
});
