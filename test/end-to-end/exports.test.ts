import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { claim } from "../exports/escrow.ts";
import { fileOf } from "../simulation/records.ts";
import { scratchFolder, serve, winnow } from "./command.ts";

const scratch = scratchFolder();
const { endpoint } = await serve(scratch.path("state"));
const run = (out, ...args) => winnow([...args, "--endpoint", endpoint, ...(out ? ["--out", scratch.path(out)] : [])]);
const NOVEMBER = ["export", "srf", "--from", "2026-11-01", "--to", "20261130"];

describe("winnow export srf", () => {
  it("needs settings, writes a file that passes the check, and can fetch it again", async () => {
    const batch = fileOf("ZZ", claim("K1", [["1200.55", 1]]), claim("K2", [[70, 2]], { number: 2, owed: 60 }));
    await run("sent", "submit", scratch.write("batch.txt", batch));
    expect(await run("first", ...NOVEMBER)).toMatchObject({ status: 2, stderr: expect.stringContaining("--settings") });

    const first = await run("first", ...NOVEMBER, "--settings", "events/samples/srf-settings.json");
    expect(first.stdout).toMatch(/srf\/1: 1 payment, \$1,200\.55.*awaiting correction.*K2 .*\$70\.00/s);
    const file = scratch.path("first", "escrow-000001.srf");
    const checked = await winnow(["check", file, "--json", "--out", scratch.path("checked")]);
    expect([checked.status, checked.json.recordTypes.DN.dollars.accepted]).toEqual([0, "1200.55"]);

    expect(await run("second", ...NOVEMBER, "--json")).toMatchObject({
      status: 0,
      json: { totalAmount: "0.00", alreadyExported: "1200.55", fileName: null, previousFile: 1 },
    });
    await run("again", "export", "fetch", "srf/1");
    expect(readFileSync(scratch.path("again", "escrow-000001.srf"))).toEqual(readFileSync(file));
    expect((await run("", "export", "list", "srf", "--json")).json.exports).toMatchObject([
      { number: 2 },
      { number: 1 },
    ]);
  });

  it("shows the command that releases a check which is held back, and pays the check once it is typed", async () => {
    const repeat = fileOf("ZZ", claim("K1", [["1200.55", 1]], { number: 3 }));
    await run("sent", "submit", scratch.write("repeat.txt", repeat));
    const { stdout } = await run("held", ...NOVEMBER);
    const [, typed] = /^ +winnow (export release .*)$/m.exec(stdout);
    expect((await winnow(typed.replace('"WHY"', "Confirmed").split(" "))).stdout).toContain("Released hold 3-1");
    expect((await run("paid", ...NOVEMBER)).stdout).toMatch(/1 payment, \$1,200\.55.*released.*Confirmed/s);
  });

  it("says which payees a settings file removes or changes, and masks their accounts", async () => {
    const file = "events/samples/srf-settings.json";
    const commands = [
      ["export", "settings", file],
      [...NOVEMBER, "--settings", file],
      [...NOVEMBER, "--settings", file, "--dry-run"],
    ];
    for (const command of commands) {
      await run("", "export", "payee", "XX", "--account-number", "9999990060");
      await run("", "export", "payee", "ZZ", "--account-number", "7777771234");
      await run(
        "",
        "export",
        "payee",
        "YY",
        "--name",
        "Y",
        "--routing-number",
        "000000039",
        "--account-number",
        "5555554321",
      );
      const { status, stderr, json } = await run(command.includes("srf") ? "replaced" : "", ...command, "--json");
      expect(status).toBe(0);
      expect(json.notices).toEqual([
        "The new settings change payee ZZ: its account number from ******1234 to ******0030.",
        expect.stringMatching(/payee XX: its account number from \*+0060 to another/),
        expect.stringContaining("remove payee YY (Y, account ******4321)"),
      ]);
      for (const notice of json.notices) expect(stderr).toContain(notice);
    }
    const again = await run("", "export", "settings", file, "--json");
    expect([again.stderr, again.json.notices]).toEqual(["", undefined]);
  });

  it("names a lane that is left out first, and marks its export in the list", async () => {
    for (const aip of ["XX", "YY"])
      await run("sent", "submit", scratch.write(`${aip}.txt`, fileOf(aip, claim("K9", [[40, 9]]))));
    const { status, stdout } = await run("left", ...NOVEMBER);
    expect(status).toBe(0);
    expect(stdout).toMatch(
      /^YY\/2027 is left out.*\n\nExport .*\nApart from the lanes that are left out, the ledger has/,
    );
    expect(stdout.match(/is left out/g)).toHaveLength(1);
    expect((await run("", "export", "list")).stdout.match(/\.srf \(left out: .*/g)).toEqual([
      ".srf (left out: YY/2027)",
    ]);
  });

  it.each([
    [["export", "srf", "--from", "2026-12-01", "--to", "2026-11-01"], "before the first"],
    [["export", "srf", "--from", "11/1/2026", "--to", "2026-11-01"], "YYYY-MM-DD"],
    [[...NOVEMBER, "--settings", "LICENSE"], "not JSON"],
    [[...NOVEMBER, "--as", "ZZ"], "Only operators"],
    [["export", "fetch", "srf/99"], "no export srf/99"],
  ])("refuses %j", async (args, cause) => {
    expect(await run("refused", ...args)).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
  });
});

describe("winnow export trs", () => {
  it("writes an extract that passes the check", async () => {
    await run("sent", "submit", "events/samples/trs-summary-and-detail.xml");
    const { json } = await run(
      "trs",
      "export",
      "trs",
      "--type",
      "summary",
      "--alc",
      "12000001,12000002",
      "--to",
      "2026-11-30",
      "--json",
    );
    expect(json).toMatchObject({
      totalAmount: "50410.75",
      fileName: expect.stringMatching(/^Extract_20261130_\w+\.xml$/),
    });
    expect((await winnow(["check", scratch.path("trs", json.fileName), "--out", scratch.path("checked")])).status).toBe(
      0,
    );
  });

  it("saves, lists and removes a definition", async () => {
    await run("", "export", "define", "Lockbox", "--frequency", "weekly", "--pii");
    expect((await run("", "export", "definitions")).stdout).toMatch(
      /Lockbox +weekly +summary-and-detail +all +all +yes/,
    );
    expect((await run("", "export", "undefine", "Lockbox", "--json")).json).toEqual({ definitions: [] });
  });
});
