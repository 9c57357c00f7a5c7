import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { expect, it, onTestFinished } from "vitest";
import { download } from "../../lib/client/index.ts";
import { scratchFolder } from "../end-to-end/command.ts";

const { path, write } = scratchFolder();

it("a download changes nothing until all its files are whole, and then sets the user's file aside", async () => {
  const server = createServer(({ url }, response) => response.writeHead(url === "/b.txt" ? 403 : 200).end("new"));
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close());
  const link = (name) => ({ name, url: `http://127.0.0.1:${server.address().port}/${name}` });
  const contents = () => readdirSync(path("out")).map((name) => [name, readFileSync(path("out", name), "utf8")]);
  write("out/a.txt", "mine");

  await expect(download([link("a.txt"), link("b.txt")], path("out"))).rejects.toThrow("403");
  expect(contents()).toEqual([["a.txt", "mine"]]);

  const notices = [];
  await download([link("a.txt")], path("out"), { onNotice: (notice) => notices.push(notice) });
  expect(Object.fromEntries(contents())).toEqual({ "a.kept-1.txt": "mine", "a.txt": "new" });
  expect(notices).toEqual([expect.stringContaining("a.txt as a.kept-1.txt")]);
});
