import { gunzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { scratchFolder } from "../end-to-end/command.ts";
import { Browser, Site } from "./site.ts";

const { path, write } = scratchFolder();
write("console/index.html", "the page");
write("console/assets/main-1a2b.js", "the script");
write("console/assets/check.worker-3c4d.js", "the worker");
write("outside.txt", "not the console's");

// No request here reaches the provider.
const site = new Site({ issuer: "https://provider.invalid" }, {}, { WINNOW_CONSOLE_FILES: path("console") });
const get = (page, headers = {}) => new Browser(site).request("GET", page, { headers });
const bytesOf = ({ body }) => Buffer.from(body, "base64");

describe("the console's files", () => {
  it.each(["/console/", "/console/batches/XX/2027/1", "/console/../outside.txt", "/console/%2e%2e%2foutside.txt"])(
    "give the page for %s, with no session",
    async (page) => {
      const reply = await get(page);
      expect(String(bytesOf(reply))).toBe("the page");
      expect(reply.headers).toMatchObject({ "cache-control": "no-cache", "x-content-type-options": "nosniff" });
    },
  );

  it("let the page reach only itself and the buckets, and the worker nothing", async () => {
    const policy = (await get("/console/")).headers["content-security-policy"];
    expect(policy.split("; ")).toContain("connect-src 'self' http://127.0.0.1:1");
    expect(policy.split("; ")).toContain("frame-ancestors 'none'");
    expect(policy).not.toMatch(/unsafe|\*/);
    const worker = await get("/console/assets/check.worker-3c4d.js");
    expect(worker.headers["content-security-policy"]).toBe("default-src 'none'; script-src 'self'");
  });

  it("are compressed for a browser that takes that, and cached if their names are hashed", async () => {
    const reply = await get("/console/assets/main-1a2b.js", { "accept-encoding": "gzip, br" });
    expect(String(gunzipSync(bytesOf(reply)))).toBe("the script");
    expect(reply.headers).toMatchObject({
      "content-encoding": "gzip",
      "cache-control": expect.stringContaining("immutable"),
    });
  });

  it("do not give the page in place of a script that has gone", async () => {
    expect((await get("/console/assets/main-0000.js")).statusCode).toBe(404);
  });

  it("are found without the last slash too", async () => {
    expect((await get("/console")).headers.location).toBe("/console/");
  });
});
