import { expect, it } from "vitest";
import { pageOf } from "../../lib/service/holdings/policies.ts";

it("gives policies too large for one reply in pages, each record once", () => {
  const policyOf = (year, count) => ({
    year,
    records: Array.from({ length: count }, (_, index) => ({ key: `${year}-${index}`, text: "x".repeat(1_500_000) })),
  });
  const policies = [policyOf(2025, 1), policyOf(2026, 4), policyOf(2027, 1)];
  const pages = [pageOf(policies)];
  while (pages.at(-1).cursor) pages.push(pageOf(policies, pages.at(-1).cursor));
  expect(pages.map((page) => page.policies.flatMap(({ records }) => records.map(({ key }) => key)))).toEqual([
    ["2025-0", "2026-0"],
    ["2026-1", "2026-2"],
    ["2026-3", "2027-0"],
  ]);
});
