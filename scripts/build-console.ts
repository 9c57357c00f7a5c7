// Builds dist/console: the page, its script and style, and the worker in which the engine checks a file.
import { readFileSync, writeFileSync } from "node:fs";
import { join, posix } from "node:path";
import { type BuildOptions, build, type Metafile, type Plugin } from "esbuild";

const root = join(import.meta.dirname, "..");
const BASE = "/console";

/** The file of console/worker/node that stands in for each of Node's modules. */
const STAND_INS: Readonly<Record<string, string>> = {
  buffer: "buffer",
  crypto: "crypto",
  events: "events",
  stream: "stream",
  "stream/consumers": "stream-promises",
  "stream/promises": "stream-promises",
  "timers/promises": "timers",
  util: "util",
  zlib: "zlib",
};
/** Some modules of the engine also hold functions for files on disk, which the worker never calls. */
const DISK = /^(?:node:)?(?:fs|path)\b/;

const nodeInBrowser: Plugin = {
  name: "node-in-browser",
  setup(bundler) {
    bundler.onResolve({ filter: /^(?:node:)?[a-z/]+$/ }, ({ path }) => {
      const standIn = STAND_INS[path.replace("node:", "")];
      if (standIn) return { path: join(root, "console/worker/node", `${standIn}.ts`) };
      return DISK.test(path) ? { path, namespace: "absent" } : undefined;
    });
    bundler.onResolve({ filter: /\/disk\// }, ({ path }) => ({ path, namespace: "absent" }));
    bundler.onLoad({ filter: /./, namespace: "absent" }, () => ({ contents: "module.exports = {};" }));
  },
};

/** Returns the address of the one output whose name ends so. */
function addressOf({ outputs }: Metafile, ending: string): string {
  const path = Object.keys(outputs).find((each) => each.endsWith(ending)) as string;
  return `${BASE}/assets/${posix.basename(path)}`;
}

/** Returns what went into the bundles, for the licence notices. */
export async function buildConsole(folder: string): Promise<Metafile[]> {
  const common = {
    absWorkingDir: root,
    outdir: join(folder, "assets"),
    bundle: true,
    minify: true,
    metafile: true,
    target: "es2023",
    legalComments: "none",
  } satisfies BuildOptions;
  // The worker is one file, because it may load nothing once it has started.
  const worker = await build({
    ...common,
    entryPoints: ["console/worker/main.ts"],
    entryNames: "engine-[hash].worker",
    inject: ["console/worker/node/globals.ts"],
    plugins: [nodeInBrowser],
  });
  const page = await build({
    ...common,
    entryPoints: ["console/main.tsx"],
    entryNames: "console-[hash]",
    format: "esm",
    loader: { ".woff2": "file", ".svg": "dataurl", ".png": "dataurl", ".jpg": "empty" },
    define: { WORKER_ADDRESS: JSON.stringify(addressOf(worker.metafile, ".js")) },
  });
  const html = readFileSync(join(root, "console/index.html"), "utf8")
    .replace("./main.tsx", addressOf(page.metafile, ".js"))
    .replace("./style.css", addressOf(page.metafile, ".css"));
  writeFileSync(join(folder, "index.html"), html);
  return [worker.metafile, page.metafile];
}
