import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { afterAll, describe, expect, it } from "vitest";
import { generateBatch } from "../../lib/formats/pass/write/generate.ts";
import { check } from "../../lib/index.ts";
import { encodeFixedWidth } from "../../lib/input/fixed-width.ts";
import { startLocalStack } from "../../local-stack/stack.ts";
import { scratchFolder, winnow } from "../end-to-end/command.ts";
import { button, chooseFile, downloaded, openConsole, says, workerOf } from "./console-support.ts";

const RECEIVED = "2026-12-01";
const SAMPLES = "events/samples";
const FAULTS = "../shared/faults";

const { path, write } = scratchFolder();
const stack = await startLocalStack();
afterAll(stack.close);

const fileAt = (at) => ({ name: basename(at), bytes: readFileSync(at) });
const filesIn = (folder, recursive = false) =>
  readdirSync(folder, { recursive })
    .map((name) => join(folder, name))
    .filter((at) => statSync(at).isFile());
const openWorker = async () => workerOf(await openConsole(stack.endpoint, "/check"));
const BATCH = readFileSync(`${SAMPLES}/batch-1.txt`);

/** The library's `check` is the command's own entry, and spares a process for each file. */
async function expectSame(ask, file, folder = undefined) {
  const reference = folder === undefined ? [] : filesIn(folder).map(fileAt);
  const inBrowser = await ask("check", { file, reference, received: RECEIVED });
  const inNode = await check(file.bytes, { reference: folder, received: RECEIVED }).catch((error) => ({ error }));
  if (inNode.error)
    return expect(inBrowser.error, file.name).toEqual({ code: inNode.error.code, message: inNode.error.message });
  expect(inBrowser.summary ?? inBrowser.error, file.name).toEqual(JSON.parse(JSON.stringify(inNode.summary)));
  for (const name of inNode.summary.files)
    expect(inBrowser.files[name].equals(await inNode.file(name)), `${name} of ${file.name}`).toBe(true);
}

describe("the browser's results are the command's, byte for byte", () => {
  it("as they are downloaded from the page, while no request carries the file", async () => {
    await winnow(["check", `${SAMPLES}/batch-1.txt`, "--received", RECEIVED, "--out", path("out")]);
    const page = await openConsole(stack.endpoint, "/check");
    const requests = [];
    page.context().on("request", (request) => requests.push(request));
    await page.getByText("Options").click();
    await page.getByLabel("As if received on").fill(RECEIVED);
    await button(page, "Apply").click();
    await chooseFile(page, "private-name.txt", BATCH);
    await says(page, "14 of 22 records passed");
    for (const name of readdirSync(path("out"))) {
      const saved = await downloaded(page, () => button(page, `Download ${name}`).click());
      expect(saved).toEqual({ name, bytes: readFileSync(path("out", name)) });
    }
    expect(requests.length).toBeGreaterThan(0);
    for (const request of requests) {
      expect([request.method(), request.postData()]).toEqual(["GET", null]);
      expect(request.url() + JSON.stringify(request.headers())).not.toMatch(/private-name|IA-1001/);
    }
    const fromWorker = () =>
      fetch("/console/api/session").then(
        () => "sent",
        () => "blocked",
      );
    page.removeAllListeners("console");
    expect(await page.workers()[0].evaluate(fromWorker)).toBe("blocked");
  });

  it("for every sample, alone and with tables or layout files", async () => {
    const ask = await openWorker();
    for (const at of filesIn(SAMPLES)) await expectSame(ask, fileAt(at));
    for (const folder of ["reference", "layouts"])
      await expectSame(ask, fileAt(`${SAMPLES}/batch-1.txt`), `${SAMPLES}/${folder}`);
  });

  it("for a layout file that states a rule as an expression", async () => {
    const rules = [{ field: "Payment Amount", holds: "paymentTypeCode == '04'", message: "It must be a CAT fee." }];
    const layout = JSON.stringify({ from: 2027, records: [{ code: "P12", rules }] });
    const [ask, folder] = [await openWorker(), dirname(write("stated/fees.layout.json", layout))];
    const file = fileAt(`${SAMPLES}/batch-1.txt`);
    await expectSame(ask, file, folder);
    const { files, error } = await ask("check", { file, reference: filesIn(folder).map(fileAt) });
    expect(`${files?.["findings.csv"] ?? error.message}`).toContain("It must be a CAT fee.");
  });

  it("for archives, other encodings and a batch of several shards", async () => {
    const ask = await openWorker();
    const accented = `${BATCH}ZZ|2027|P10|MUÑOZ-é|0410019|205|19\n`;
    const large = [...generateBatch({ records: 60_000, errors: 0.02, seed: 5, aip: "XX", year: 2027 })].join("\n");
    const forms = {
      gzip: gzipSync(BATCH),
      zip: zipSync({ "batch.txt": BATCH, "__MACOSX/x": BATCH }),
      "stored zip": zipSync({ "batch.txt": [BATCH, { level: 0 }] }),
      "two in a zip": zipSync({ "a.txt": BATCH, "b.txt": BATCH }),
      "cut zip": zipSync({ "a.txt": BATCH }).subarray(0, 200),
      "UTF-8": Buffer.from(`\uFEFF${accented}`),
      "UTF-16": Buffer.from(`\uFEFF${accented}`, "utf16le"),
      "Windows-1252": Buffer.from(accented, "latin1"),
      EBCDIC: encodeFixedWidth(readFileSync(`${SAMPLES}/das-1998.txt`, "latin1"), "ebcdic"),
      empty: Buffer.alloc(0),
      large: gzipSync(large),
    };
    for (const [name, bytes] of Object.entries(forms)) await expectSame(ask, { name, bytes });
    const tables = Object.fromEntries(filesIn(`${SAMPLES}/reference`).map((at) => [basename(at), readFileSync(at)]));
    await expectSame(ask, fileAt(`${SAMPLES}/batch-1.txt`), dirname(write("zipped/tables.zip", zipSync(tables))));
  });

  it.skipIf(!existsSync(FAULTS))("for the inputs that go wrong", async () => {
    const ask = await openWorker();
    const all = filesIn(FAULTS, true);
    for (const at of all) await expectSame(ask, fileAt(at));
    const withReference = all.filter((at) => /\/(?:tables|layouts)\/[^/]+\//.test(at)).map(dirname);
    for (const folder of new Set(withReference))
      for (const at of [`${FAULTS}/tables/lgm-batch.txt`, ...filesIn(folder)].filter(existsSync))
        await expectSame(ask, fileAt(at), folder);
  });
});

it("refuses a damaged gzip archive, and never judges a part of it", async () => {
  const ask = await openWorker();
  const whole = gzipSync(BATCH);
  const wrongSum = Buffer.concat([whole.subarray(0, -8), Buffer.alloc(4), whole.subarray(-4)]);
  for (const bytes of [whole.subarray(0, -20), wrongSum, Buffer.concat([whole, whole])]) {
    const { summary } = await ask("check", { file: { name: "a.gz", bytes } });
    expect(summary).toMatchObject({ status: "refused", refusal: { code: "damaged-archive" }, records: { sent: 0 } });
  }
});

describe("mending a line", () => {
  const lines = (second) => `ZZ|2027|P10|É-1|0410017|205|19\r\n${second}\r\n\r\nZZ|2027|P10|É-10|0410018|205|19`;
  const [before, after] = ["ZZ|2027|P12|É-1|PAY|00|$5|20260812|Y", "ZZ|2027|P12|É-1|PAY|00|5.00|20260812|Y"];

  it.each([
    ["UTF-8", (text) => Buffer.from(`\uFEFF${text}`)],
    ["Windows-1252", (text) => Buffer.from(text, "latin1")],
    ["UTF-16LE", (text) => Buffer.from(`\uFEFF${text}`, "utf16le")],
    ["UTF-16BE", (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16()],
  ])("changes only that line of a file in %s", async (_, encode) => {
    const ask = await openWorker();
    const request = { file: { name: "a.gz", bytes: gzipSync(encode(lines(before))) }, format: "pass" };
    expect(await ask("readLines", { ...request, line: 2, policy: "É-1" })).toEqual([
      { line: 2, text: before },
      { line: 1, text: "ZZ|2027|P10|É-1|0410017|205|19" },
    ]);
    expect(await ask("applyEdits", { ...request, edits: [[2, `${after}\nmore`]] })).toEqual(
      encode(lines(`${after}\r\nmore`)),
    );
  });

  it("says why it cannot mend a file in EBCDIC", async () => {
    const bytes = encodeFixedWidth(readFileSync(`${SAMPLES}/das-1998.txt`, "latin1"), "ebcdic");
    const { error } = await (await openWorker())("readLines", {
      file: { name: "a", bytes },
      format: "das",
      line: 1,
      policy: "",
    });
    expect(error).toMatchObject({ code: "not-editable", message: expect.stringContaining("EBCDIC") });
  });
});
