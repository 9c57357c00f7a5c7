import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import * as fc from "fast-check";
import { afterAll, describe, expect, test } from "vitest";
import { blocksOf, ChunkBuilder, groupsOf } from "../../lib/pipeline/work/chunks.ts";
import { groupHash } from "../../lib/pipeline/work/hash.ts";
import { mergeSections } from "../../lib/pipeline/work/merge.ts";
import { PartBuilder } from "../../lib/pipeline/work/output.ts";
import { isAmong, repeatsAmong } from "../../lib/pipeline/work/repeats.ts";
import { FolderStore } from "../../lib/storage/folder-store.ts";
import { MemoryStore } from "../../lib/storage/memory-store.ts";

const SEEDED = { seed: 20270701, numRuns: 40 };
const folder = mkdtempSync(join(tmpdir(), "winnow-work-"));
afterAll(() => rmSync(folder, { recursive: true }));

const text = fc.oneof(fc.string(), fc.string({ unit: "binary" }), fc.string({ minLength: 200, maxLength: 300 }));

/** Stores each list of fragments as a part, and returns the sections of one file. */
async function storeParts(store, parts, wanted) {
  const builder = new PartBuilder(64);
  const found = [];
  for (const [number, fragments] of parts.entries()) {
    for (const [file, position, content] of fragments) builder.add(file, position, content);
    const { bytes, sections } = builder.take();
    await store.put(`part-${number}`, bytes);
    for (const [file, range] of sections) if (file === wanted) found.push({ key: `part-${number}`, ...range });
  }
  builder.release();
  return found;
}

const merged = async (store, sections) =>
  Buffer.concat(await Array.fromAsync(mergeSections(store, sections), (chunk) => Buffer.from(chunk)));

describe.each([
  ["memory", new MemoryStore()],
  ["a folder", new FolderStore(folder)],
])("a returned file, through %s,", (_, store) => {
  async function expectInOrder(parts) {
    const inOrder = parts
      .flat()
      .filter(([file]) => file === "a")
      .sort((a, b) => a[1] - b[1]);
    const expected = Buffer.concat(inOrder.map(([, , content]) => Buffer.from(content)));
    expect((await merged(store, await storeParts(store, parts, "a"))).equals(expected)).toBe(true);
  }

  test("is its fragments in order of position, whatever they hold", () => {
    const position = fc.oneof(fc.nat(5), fc.nat(2 ** 32 - 1));
    const content = fc.oneof(text, fc.uint8Array(), fc.constantFrom("", "\ud83d", "\ude00"));
    const part = fc.array(fc.tuple(fc.constantFrom("a", "b"), position, content), { maxLength: 300, size: "max" });
    return fc.assert(fc.asyncProperty(fc.array(part, { maxLength: 5 }), expectInOrder), SEEDED);
  });

  test("may have fragments larger than a read", () => {
    const huge = "é".repeat(3_000_000);
    return expectInOrder([
      [
        ["a", 5, "five"],
        ["a", 1, huge],
        ["a", 5, "again"],
      ],
      [
        ["a", 9, "nine"],
        ["a", 2, ""],
        ["a", 3, huge],
      ],
    ]);
  });

  test("waits for its sections together, however many there are", async () => {
    // Forty sections of 1.5 MB take three reads each. Read in turn, they would take eighty waits after the first.
    const fragment = (part, index) => ["a", index * 40 + part, `${part}/${index}`.padEnd(1500)];
    const parts = Array.from({ length: 40 }, (_, part) => Array.from({ length: 1000 }, (_, at) => fragment(part, at)));
    const sections = await storeParts(store, parts, "a");
    let [reading, waits] = [0, 0];
    const get = async (...request) => {
      if (reading++ === 0) waits++;
      await new Promise(setImmediate);
      return store.get(...request).finally(() => reading--);
    };
    const expected = parts.flat().sort((a, b) => a[1] - b[1]);
    expect((await merged({ get }, sections)).equals(Buffer.from(expected.map(([, , text]) => text).join("")))).toBe(
      true,
    );
    expect(waits).toBeLessThanOrEqual(6);
  });

  test("is whole wherever a read or a chunk ends", async () => {
    // A read is 512 KiB and a chunk 1 MiB. These put the end of each in a head, after one, and in a text.
    for (const size of [2 ** 19, 2 ** 20])
      for (let short = 0; short <= 26; short++)
        await expectInOrder([
          [
            ["a", 1, "x".repeat(size - short)],
            ["a", 3, ""],
            ["a", 5, "last"],
          ],
          [
            ["a", 2, "b"],
            ["a", 4, ""],
          ],
        ]);
  });

  test.each([1, 5, 9])("fails if a section lacks its last %i bytes", async (lost) => {
    const [section] = await storeParts(
      store,
      [
        [
          ["a", 1, "first"],
          ["a", 2, "later"],
        ],
      ],
      "a",
    );
    await expect(merged(store, [{ ...section, end: section.end - lost }])).rejects.toThrow("ends inside a fragment");
  });
});

describe("a run", () => {
  function throughRun(sent) {
    const builder = new ChunkBuilder(64);
    for (const [index, [group, text]] of sent.entries())
      builder.add({ position: index, line: index + 1, ordinal: index + 2, group, text });
    return [...blocksOf(builder.take().bytes)].flatMap((block) => groupsOf([block]));
  }

  test("gives back each entry in its group, in file order, with a byte for each unit of its text", () => {
    const sent = fc.array(fc.tuple(fc.constantFrom("", "P/1", "P/2", "P/é", "P/😀"), text), {
      maxLength: 200,
      size: "max",
    });
    const property = fc.property(sent, (sent) => {
      const groups = throughRun(sent);
      expect(groups.flatMap(({ entries }) => entries)).toHaveLength(sent.length);
      for (const { name, entries } of groups) {
        const positions = [...sent.keys()].filter((index) => sent[index][0] === name);
        if (name === "") expect(entries).toHaveLength(1);
        else expect(entries.map(({ position }) => position)).toEqual(positions);
        for (const { position, line, ordinal, group, text, ascii, offset } of entries) {
          expect([line, ordinal, group, text]).toEqual([position + 1, position + 2, ...sent[position]]);
          const codes = text.split("").map((unit) => Math.min(unit.charCodeAt(0), 0x7f));
          expect([...ascii.subarray(offset, offset + text.length)]).toEqual(codes);
        }
      }
    });
    fc.assert(property, SEEDED);
  });

  test("keeps apart two groups that have one hash", () => {
    // A known collision of 32-bit FNV-1a.
    const [one, other] = ["costarring", "liquid"];
    expect(groupHash(one)).toBe(groupHash(other));
    const groups = throughRun([
      [one, "a"],
      [other, "b"],
      [other, "c"],
      [one, "d"],
    ]);
    expect(groups.map(({ name, entries }) => [name, entries.map(({ text }) => text).join("")])).toEqual([
      [one, "ad"],
      [other, "bc"],
    ]);
  });
});

test("the hashes that repeat are found, also among those alike in their low bits", () => {
  const hash = fc.tuple(fc.nat(3), fc.nat(40)).map(([high, low]) => high * 2 ** 50 + low);
  const property = fc.property(fc.array(hash, { maxLength: 100, size: "max" }), (hashes) => {
    const repeats = new Set(hashes.filter((each, index) => hashes.indexOf(each) < index));
    const found = repeatsAmong(Float64Array.from(hashes));
    expect([...found]).toEqual([...repeats].sort((a, b) => a - b));
    for (const each of hashes) expect(isAmong(found, each)).toBe(repeats.has(each));
  });
  fc.assert(property, SEEDED);
});
