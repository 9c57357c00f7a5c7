import { describe, expect, it } from "vitest";
import { reportPage } from "../../lib/reports/report-page.ts";
import { renderReprocessPage } from "../../lib/reports/reprocess-page.ts";
import { finding, HOSTILE, hostileBatch, hugeBatch, REPROCESSING, SAMPLES, SUMMARY } from "./examples.ts";

const textOf = (page) =>
  page
    .replace(/<(style|script)>.*?<\/\1>/gs, "")
    .replace(/<[^>]*>/g, "")
    .replace(/\s+/g, " ");

describe("report.html", () => {
  const page = reportPage(SUMMARY, SAMPLES);
  const text = textOf(page);

  it("gives the verdict, and counts and dollars by record type", () => {
    expect(text).toContain("Partly accepted 1,000 of 1,013 records accepted. 6 errors need mending, and 6 more follow");
    expect(text).toContain("P12 1,005 1,000 5 0 4,200");
    expect(text).toContain("P12 $1,234,567,817.89 $1,234,567,567.89 $250.00");
  });

  it("puts root causes first, the commonest first, and their consequences apart", () => {
    expect(text).toMatch(/Root causes.*Rule 1200801.*Rule 2000901.*Rejected because another record was.*Rule 2100002/);
  });

  it("shows a claim's two sides and their difference, and marks the field at fault", () => {
    expect(text).toContain("Disbursements D1 line 22 $12,500.00 Total $12,500.00");
    expect(text).toContain("and 2 more, counted in the total Total $12,500.01 Difference -$0.01");
    expect(page).toContain("50.00|<mark>9/1/2026</mark>|Y");
  });

  it("says what was not checked and what was assumed", () => {
    expect(text).toMatch(/D00100 is not loaded\. AIP Code must be valid\..*Skipped as blank: line 3/);
  });

  it("says so where it shows only part, and only there", () => {
    expect(text).not.toMatch(/only \d|The first \d/);
    const huge = reportPage(...hugeBatch());
    expect(textOf(huge)).toMatch(/only 2,000 of the 1,000,000 findings.*The first 10 of 5,000/);
    expect(huge.length).toBeLessThan(2_000_000);
  });

  it("shows a very long line around its marked field", () => {
    const excerpt = { text: `${"a".repeat(30_000)}BAD${"z".repeat(30_000)}`, start: 30_000, end: 30_003 };
    expect(reportPage(SUMMARY, new Map([[1200801, [finding({ excerpt })]]]))).toMatch(
      /…a{240}<mark>BAD<\/mark>z{240}…/,
    );
  });

  it("gives the cause of a refusal, and no figures", () => {
    const refused = {
      ...SUMMARY,
      format: null,
      status: "refused",
      refusal: { code: "pdf", message: "The file is a PDF." },
      recordTypes: {},
      findings: { errors: 0, warnings: 0, rules: [], first: [] },
    };
    expect(textOf(reportPage(refused, new Map()))).toContain(
      "Refused The file is a PDF. No record was judged. Submitter",
    );
  });

  it("shows a format's own tables, and ignores details of any other shape", () => {
    const tables = [{ title: "Schedules", columns: ["Schedule", "Payments"], rows: [["S-1", 12]] }, { title: 3 }, null];
    expect(textOf(reportPage({ ...SUMMARY, details: { tables } }, SAMPLES))).toContain("Schedule Payments S-1 12");
    expect(reportPage({ ...SUMMARY, details: { vouchers: 3 } }, SAMPLES)).toBe(page);
  });

  it("lets no user's text become markup", () => {
    const [record] = REPROCESSING.changes;
    const changes = [{ ...record, aip: HOSTILE, policy: HOSTILE, recordType: HOSTILE }, record];
    for (const hostile of [reportPage(...hostileBatch()), renderReprocessPage({ ...REPROCESSING, changes })]) {
      expect(hostile).not.toMatch(/<img|<script>alert|"'>/);
      expect(hostile).toContain("&lt;img");
    }
  });
});

describe("the reprocessing page", () => {
  it("gives what changed and why, the dollars moved and the closing totals", () => {
    const text = textOf(renderReprocessPage(REPROCESSING));
    expect(text).toMatch(/1,500 verdicts changed.*P12 dollars that stand -\$120,324\.50/);
    expect(text).toContain("P12 4,200 2,702 -1,498 $500,000.00 $379,675.50 -$120,324.50");
    expect(text).toContain("NORTH Accepted Rejected $400.00 Raised 1200602 Payment Type Code must be valid.");
    expect(text).toContain("SOUTH File refused Accepted");
    expect(text).toContain("only the first 2 of 1,500");
  });

  it("says when nothing changed", () => {
    const unchanged = { ...REPROCESSING, changedRecords: 0, reasons: [], changes: [] };
    expect(renderReprocessPage(unchanged)).toContain("<h1>No verdict changed</h1>");
  });
});
