import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";

const root = join(import.meta.dirname, "../..");
export const DATA = join(root, "../shared/data");

export const dollars = (cents) =>
  `${cents < 0n ? "-" : ""}${`${cents < 0n ? -cents : cents}`.padStart(3, "0").replace(/..$/, ".$&")}`;

/** The rows of a pipe-delimited text, by its header's names. It shares no code with Winnow's reader. */
export function rowsOf(text) {
  const [header, ...rows] = text
    .split(/\r?\n/)
    .filter(Boolean)
    .map((line) => line.split("|"));
  return rows.map((cells) => Object.fromEntries(header.map((name, at) => [name, cells[at].trim()])));
}

/** The codes in force in one of RMA's tables for 2025, joined by commas where there are several columns. */
export function codesIn(table, ...columns) {
  const rows = rowsOf(readFileSync(join(DATA, `adm/2025_${table}_YTD.txt`), "utf8"));
  return new Set(rows.filter((row) => !row["Deleted Date"]).map((row) => columns.map((name) => row[name]).join()));
}

const STATES = codesIn("A00520_State", "State Code");
const COUNTIES = codesIn("A00440_County", "State Code", "County Code");
export const isRealState = (state) => STATES.has(state);
export const isRealCounty = (state, county) => COUNTIES.has(`${state},${county}`);

/** A scratch folder whose state folder has RMA's ADM and ICE folders loaded as they are. */
export function stateWithRealTables() {
  const folder = mkdtempSync(join(tmpdir(), "winnow-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const run = (expectedStatus, ...args) => {
    const env = { ...process.env, WINNOW_SHARD_RECORDS: "8000" };
    const options = { cwd: folder, env, encoding: "utf8", maxBuffer: 2 ** 28 };
    const command = [join(root, "bin/winnow.js"), ...args, "--json"];
    const { status, stdout, stderr } = spawnSync(process.execPath, command, options);
    expect(status, `${stderr}${stdout.slice(0, 2000)}`).toBe(expectedStatus);
    return JSON.parse(stdout);
  };
  const load = (path) => run(0, "reference", "load", path, "--state", "state");
  load(join(DATA, "adm"));
  load(join(DATA, "ice"));
  return {
    folder,
    run,
    load,
    write: (name, lines) => writeFileSync(join(folder, name), lines.map((line) => `${line}\n`).join("")),
    returned: (out, file) => readFileSync(join(folder, out, file), "utf8"),
    /** For a batch in which something is rejected. Its results go to `submit`. */
    submit: (file, ...args) => run(1, "submit", file, "--state", "state", "--out", "submit", ...args),
    expectCleanAudit: () => run(0, "audit", "--state", "state"),
  };
}

/** `batch` holds each line after its verdict, in file order. Each must come back once, in its verdict's file. */
export function expectVerdicts(batch, returned) {
  for (const [file, verdicts] of [
    ["accepted.txt", "A"],
    ["rejected.txt", "RK"],
  ]) {
    const expected = batch.filter(([verdict]) => verdicts.includes(verdict));
    const lines = returned(file).split("\n").slice(0, -1);
    const wrong = expected
      .map(([verdict, line], at) => ({ verdict, line, got: lines[at] ?? "" }))
      .filter(({ verdict, line, got }) => !(got.startsWith(`${line}|`) && got.endsWith(`|${verdict}`)));
    expect(wrong.slice(0, 3)).toEqual([]);
    expect(lines.length).toBe(expected.length);
  }
}
