import { once } from "node:events";
import { existsSync, readdirSync, statSync } from "node:fs";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { expect, it, onTestFinished, vi } from "vitest";
import { holdStateFolder } from "../../local-stack/state-folder.ts";
import { scratchFolder, start, winnow } from "./command.ts";

const { path, write } = scratchFolder();

it("audit refuses a state folder that does not exist, and makes none", async () => {
  const { status, stderr } = await winnow(["audit", "--state", path("typo")]);
  expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringContaining("does not exist") });
  expect(existsSync(path("typo"))).toBe(false);
});

it("a state folder is announced once, and is private even among the user's own files", async () => {
  const said = vi.spyOn(console, "error").mockImplementation(() => {});
  onTestFinished(() => said.mockRestore());
  write("shared/notes.txt", "mine");
  await expect(holdStateFolder(path("shared"), true)).rejects.toMatchObject({ code: "no-state" });
  for (const mustExist of [false, true]) await (await holdStateFolder(path("shared"), mustExist)).release();
  expect(said.mock.calls).toEqual([[expect.stringContaining("Made a new state folder")]]);
  const open = readdirSync(path("shared")).filter((name) => statSync(path("shared", name)).mode & 0o077);
  expect(open.filter((name) => name !== "notes.txt")).toEqual([]);
});

it("no state folder is made over the user's own logs", async () => {
  write("project/logs/functions.log", "mine");
  await expect(holdStateFolder(path("project"))).rejects.toThrow("in the way");
});

it("an interrupted submit says which batch was received, and how to fetch its results", async () => {
  const { promise: polled, resolve } = Promise.withResolvers();
  const batch = { aip: "QA", year: 2027, number: 7, state: "running" };
  const server = createServer(async (request, response) => {
    await text(request);
    response.end(JSON.stringify({ uploadId: "u", url: `${endpoint}/put`, headers: {}, batch }));
    if (request.method === "GET") resolve();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close());
  const endpoint = `http://127.0.0.1:${server.address().port}`;

  const child = start(["submit", write("batch.txt", "x"), "--endpoint", endpoint, "--out", path("out")]);
  await polled;
  child.kill("SIGINT");
  const [stderr, [, signal]] = await Promise.all([text(child.stderr), once(child, "exit")]);
  expect(signal).toBe("SIGINT");
  expect(stderr).toContain("received as batch QA/2027/7, so do not send it again");
  expect(stderr).toContain(`winnow results QA/2027/7 --endpoint ${endpoint}`);
});
