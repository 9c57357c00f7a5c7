import { expect, it } from "vitest";
import { MemoryStore } from "../../lib/storage/memory-store.ts";
import { objectLines } from "../../lib/storage/object-lines.ts";

it("gives an object's lines in order when its later blocks arrive first", async () => {
  // These take a little over 5 MiB, and most blocks end inside a character.
  const lines = Array.from({ length: 1800 }, (_, index) => `${index}${"€".repeat(1000)}`);
  const stored = new MemoryStore();
  await stored.put("lines", `${lines.join("\n")}\n`);
  let turns = 10;
  const get = async (key, range) => {
    for (let left = turns--; left > 0; left--) await new Promise(setImmediate);
    return stored.get(key, range);
  };
  const store = { size: (key) => stored.size(key), get };
  expect(await Array.fromAsync(objectLines(store, "lines"))).toEqual(lines);
  expect(await Array.fromAsync(objectLines(store, "lines", 3002))).toEqual(lines.slice(1));
  expect(await Array.fromAsync(objectLines(store, "lines", await stored.size("lines")))).toEqual([]);
});
