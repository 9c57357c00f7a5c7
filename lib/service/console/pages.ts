import { readdir, readFile } from "node:fs/promises";
import { extname, join, relative, sep } from "node:path";
import { promisify } from "node:util";
import { gzip } from "node:zlib";
import { CONSOLE_PATH } from "../../contract/console.ts";
import { Refusal } from "../../core/refusal.ts";
import { fileLinks } from "../aws/links.ts";
import type { HttpEvent, HttpReply } from "../http/messages.ts";
import type { Area } from "../runtime/deployment.ts";
import { variable } from "../runtime/runtime.ts";

const INDEX = "index.html";
const TEXT_TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".json": "application/json",
  ".map": "application/json",
  ".svg": "image/svg+xml",
  ".txt": "text/plain; charset=utf-8",
};
const BINARY_TYPES: Readonly<Record<string, string>> = {
  ".png": "image/png",
  ".ico": "image/x-icon",
  ".woff2": "font/woff2",
  ".wasm": "application/wasm",
};

const WORKER = /^worker\/|\.worker[^/]*\.js$/;
/** The bundler puts a hash of the content in the name of each file in this folder. */
const HASHED = /^assets\//;
/** The worker reads the user's file, so it may open no connection. */
const WORKER_POLICY = "default-src 'none'; script-src 'self'";
/** This list has one area from each bucket that the console links to. */
const LINKED_AREAS: readonly Area[] = ["uploads", "incoming", "results"];

/** Serves a file of the built console. Any other path is one of the page's own screens, and gets the page. */
export async function servePage({ rawPath, headers }: HttpEvent): Promise<HttpReply> {
  const files = await listFiles(variable("consoleFiles"));
  const asked = rawPath.slice(CONSOLE_PATH.length);
  const name = files.has(asked) || HASHED.test(asked) || WORKER.test(asked) ? asked : INDEX;
  const path = files.get(name);
  if (path === undefined) {
    throw new Refusal("not-found", name === INDEX ? "The console has not been built." : `There is no file ${rawPath}.`);
  }

  const textType = TEXT_TYPES[extname(name)];
  // An HTTP API compresses nothing itself.
  const compress = textType !== undefined && /\bgzip\b/.test(headers?.["accept-encoding"] ?? "");
  const content = await readFile(path);
  return {
    statusCode: 200,
    headers: {
      "content-type": textType ?? BINARY_TYPES[extname(name)] ?? "application/octet-stream",
      "content-security-policy": name === INDEX ? await pagePolicy() : WORKER_POLICY,
      "cache-control": HASHED.test(name) ? "public, max-age=31536000, immutable" : "no-cache",
      vary: "accept-encoding",
      ...(compress && { "content-encoding": "gzip" }),
    },
    body: (compress ? await promisify(gzip)(content) : content).toString("base64"),
    isBase64Encoded: true,
  };
}

/** Maps each file's name to its path. A request picks from this list, and is never joined to a path. */
async function listFiles(folder: string): Promise<Map<string, string>> {
  const entries = await readdir(folder, { recursive: true, withFileTypes: true }).catch(
    (error: NodeJS.ErrnoException) => (error.code === "ENOENT" ? [] : Promise.reject(error)),
  );
  const paths = entries.filter((entry) => entry.isFile()).map((entry) => join(entry.parentPath, entry.name));
  return new Map(paths.map((path) => [relative(folder, path).replaceAll(sep, "/"), path]));
}

async function pagePolicy(): Promise<string> {
  // Signing a link calls nothing, and gives the bucket's address in any partition and in the local stack.
  const links = await Promise.all(LINKED_AREAS.map((area) => fileLinks(area, "", ["any"])));
  const buckets = new Set(links.flat().map(({ url }) => new URL(url).origin));
  return [
    "default-src 'none'",
    "script-src 'self'",
    "worker-src 'self'",
    "style-src 'self'",
    "font-src 'self'",
    "img-src 'self' data:",
    `connect-src 'self' ${[...buckets].join(" ")}`,
    "base-uri 'none'",
    "form-action 'self'",
    "frame-ancestors 'none'",
  ].join("; ");
}
