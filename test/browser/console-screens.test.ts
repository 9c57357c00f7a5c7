import { afterAll, describe, expect, it } from "vitest";
import { startLocalStack } from "../../local-stack/stack.ts";
import { startFilledStack } from "../../scripts/console-data.ts";
import { button, expectAccessible, link, openConsole, says } from "./console-support.ts";

const [empty, filled] = await Promise.all([startLocalStack(), startFilledStack(0, 60)]);
afterAll(() => Promise.all([empty.close(), filled.close()]));

const WIDE = { width: 1280, height: 900 };
const PHONE = { width: 360, height: 740 };
/** These are reached from other screens, and not from the menu. */
const INNER = [
  "/batches/ZZ/2027/1",
  "/batches/ZZ/2027/1/receipt",
  "/batches/YY/2027/4",
  "/policies?key=IA-1001",
  "/rules?type=P20A&search=escrow",
  "/rules/2000901",
  "/exports/srf/1",
  "/nowhere",
];

/** On a phone the menu is folded, so its links are read from the page and not as they are seen. */
async function menuOf(page) {
  await button(page, "Switch role").waitFor();
  return page.locator("nav a").evaluateAll((links) => links.map((each) => each.pathname.replace("/console", "")));
}

describe.each([
  ["with no data, in a wide window", empty, WIDE, ["/batches/ZZ/2027/1"]],
  ["with data, in a wide window", filled, WIDE, INNER],
  ["with data, on a phone", filled, PHONE, INNER],
])("every screen %s", (_, stack, viewport, inner) => {
  it("passes axe, and fits its window", { timeout: 300_000 }, async () => {
    const page = await openConsole(stack.endpoint, "/", { viewport });
    const paths = await menuOf(page);
    expect(paths.length).toBeGreaterThan(10);
    for (const path of [...paths, ...inner]) {
      await page.evaluate((to) => history.pushState(null, "", `/console${to}`), path);
      await expectAccessible(page);
      if (stack === filled)
        expect(await page.locator("main").innerText(), path).not.toMatch(/Try again\b|could not be shown/);
    }
  });
});

it("offers an AIP its own batches, and none of the operator's screens", async () => {
  const page = await openConsole(filled.endpoint, "/batches", { viewport: PHONE });
  await link(page, "XX/2027/1").waitFor();
  await button(page, "Switch role").click();
  await page.getByLabel("AIP Code").fill("zz");
  await button(page, "Switch").click();
  await page.getByText("AIP ZZ").waitFor();
  await link(page, "ZZ/2027/1").waitFor();
  expect(await page.locator("main").innerText()).not.toContain("XX");
  expect(await menuOf(page)).not.toContain("/recovery");
  await button(page, "Menu").click();
  await link(page, "Rule library").click();
  await page.getByLabel("Search the rules").fill("escrow check number required");
  await link(page, "2011001").click();
  await says(page, "P20A (2024), field 10");
  await page.goto(`${filled.endpoint}/console/recovery`);
  await says(page, "This page is for operators");
});

it("charts the dollars of each batch, with their table", async () => {
  const page = await openConsole(filled.endpoint, "/trends?lane=ZZ/2027&type=P20A");
  // The first sample's claim 7001 pays $18,250.00 and $1,750.00, and claim 7002's $9,480.50 is out of balance.
  await says(page, "Batch 1 $20,000.00 $9,480.50");
  const widths = await page
    .locator(".chart")
    .first()
    .locator("rect")
    .evaluateAll((bars) => bars.map((bar) => bar.getBBox().width));
  expect(widths[0] / widths[1]).toBeCloseTo(20_000 / 9480.5, 2);
});
