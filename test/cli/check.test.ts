import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { afterAll, describe, expect, test } from "vitest";
import { p10, p12 } from "../pass/records.ts";
import { judge, RECEIVED } from "../support/lanes.ts";

const root = join(import.meta.dirname, "../..");
const folder = mkdtempSync(join(tmpdir(), "winnow-test-"));
afterAll(() => rmSync(folder, { recursive: true }));

function winnow(...args) {
  const env = { ...process.env, TMPDIR: folder };
  return spawnSync(process.execPath, [join(root, "bin/winnow.js"), ...args], {
    cwd: folder,
    env,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
}

function saved(name, content) {
  writeFileSync(join(folder, name), content);
  return name;
}

describe("winnow check", () => {
  test("prints dollars by type, the findings in plain words and where the files are, and exits 1", () => {
    const { status, stdout } = winnow("check", join(root, "events/samples/batch-1.txt"), "--out", "sample");
    expect(status).toBe(1);
    expect(stdout).toContain("PARTLY ACCEPTED: 14 of 22 records accepted");
    expect(stdout).toMatch(/P20A +3 +2 +1 +0 +\$29,480\.50 +\$20,000\.00 +\$9,480\.50/);
    expect(stdout).toContain("Line 17, P14, policy KS-2001, field 9 (Commodity Code)");
    expect(stdout).toContain("Results are in sample");
    expect(readdirSync(join(folder, "sample")).sort()).toEqual([
      "accepted.txt",
      "counts.txt",
      "exceptions.txt",
      "findings.csv",
      "rejected.txt",
      "report.html",
      "resend.txt",
      "summary.json",
      "unknown.txt",
    ]);
  });

  test("exits 0 when all is accepted, and --json prints summary.json", () => {
    const { status, stdout } = winnow("check", saved("good.gz", gzipSync(`${p10()}\n`)), "--json");
    expect(status).toBe(0);
    expect(stdout).toBe(readFileSync(join(folder, "winnow-results/summary.json"), "utf8"));
  });

  test("judges dates against --received", () => {
    const file = saved("dated.txt", `${p10()}\n${p12()}\n`);
    expect(["2026-08-11T23:59", "2026-08-12"].map((time) => winnow("check", file, "--received", time).status)).toEqual([
      1, 0,
    ]);
  });

  test("a refused file leaves no earlier run's results behind", () => {
    winnow("check", saved("one.txt", p10()), "--out", "reused");
    expect(winnow("check", saved("empty.txt", ""), "--out", "reused").status).toBe(2);
    expect(existsSync(join(folder, "reused/accepted.txt"))).toBe(false);
    expect(JSON.parse(readFileSync(join(folder, "reused/summary.json"), "utf8")).status).toBe("refused");
  });

  test.each([
    [["check", "missing.txt"], "does not exist"],
    [["check", "."], "folder"],
    [["check", saved("prose.txt", "Dear reader,\nthis is no batch.\n")], "no record that Winnow knows"],
    [["check", "prose.txt", "--year", "27"], "four digits"],
    [["check", "prose.txt", "--received", "yesterday"], "ISO 8601"],
    [["check", "prose.txt", "--reference", "nowhere"], "reference folder"],
    [["check", "prose.txt", "--out", "prose.txt"], "it is a file"],
    [["check", saved("rejected.txt", p10()), "--out", "."], "would overwrite"],
    [["check"], "missing required argument"],
    [["rules", "P77"], "no record type"],
    [["explain", "12"], "no rule 12"],
    [["generate", "--errors", "2"], "from 0 to 1"],
  ])("%j exits 2 with the cause and no stack trace", (args, cause) => {
    const { status, stderr } = winnow(...args);
    expect(status).toBe(2);
    expect(stderr).toContain(cause);
    expect(stderr).not.toMatch(/\n\s+at /);
  });

  test("a file large enough for threads gets the same bytes as on one, and leaves no scratch behind", async () => {
    winnow("generate", "--records", "110000", "--errors", "1%", "--out", "large.txt");
    expect(winnow("check", "large.txt", "--out", "large", "--received", RECEIVED).status).toBe(1);
    const { files } = await judge(readFileSync(join(folder, "large.txt")));
    for (const name of ["accepted.txt", "rejected.txt", "exceptions.txt", "counts.txt", "findings.csv"])
      expect(readFileSync(join(folder, "large", name)).equals(files.get(name)), name).toBe(true);
    expect(readdirSync(folder).filter((name) => /^winnow-(?!results)/.test(name))).toEqual([]);
  });
});

describe("winnow generate", () => {
  test.each([1, 2, 17, 1003])("%i records with no errors are all accepted", async (records) => {
    const { summary } = await judge(winnow("generate", "--records", `${records}`).stdout);
    expect(summary).toMatchObject({ status: "accepted", records: { sent: records } });
  });

  test("a seed gives its own batch, every time", () => {
    const [first, again, other] = ["7", "7", "8"].map(
      (seed) => winnow("generate", "--errors", "0.1", "--seed", seed).stdout,
    );
    expect(again).toBe(first);
    expect(other).not.toBe(first);
  });

  test("the error rate is the share of lines that differ from the clean batch", () => {
    const [clean, faulty] = ["0", "0.1"].map((rate) =>
      winnow("generate", "--records", "5000", "--errors", rate).stdout.split("\n"),
    );
    // 500 are expected, with a standard deviation of 21.
    expect(Math.abs(faulty.filter((line, index) => line !== clean[index]).length - 500)).toBeLessThan(85);
  });
});

describe("the catalogue", () => {
  test("rules shows a type's layout and its rules, each with its source", () => {
    const { stdout } = winnow("rules", "p20a");
    expect(stdout).toMatch(/10 +Escrow Check Number +Numeric 9 +optional/);
    expect(stdout).toMatch(/2011001 +P20A +10 +error +exhibit +Escrow Check Number is required/);
  });

  test("--year gives that year's field numbers", () => {
    const fieldIn = (year) =>
      JSON.parse(winnow("rules", "P20", "--year", year, "--json").stdout).find(({ id }) => id === 2000901).field;
    expect([fieldIn("2018"), fieldIn("2019")]).toEqual([8, 9]);
  });

  test("explain knows a rule by the ID that a layout file gives it", () => {
    const { stdout } = winnow("explain", "41250", "--reference", join(root, "events/samples/layouts"));
    expect(stdout).toContain("Rule 2000901: P20, field 9 (Total Disbursement Amount)");
  });
});

test("the build of winnow check holds no AWS code", () => {
  const built = readFileSync(join(root, "dist/check.cjs"), "utf8");
  expect(built).toContain("Total Disbursement Amount");
  expect(built).not.toMatch(/amazonaws\.com|x-amz-/i);
});
