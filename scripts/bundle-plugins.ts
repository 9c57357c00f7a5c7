import { readFile } from "node:fs/promises";
import { join } from "node:path";
import type { Plugin } from "esbuild";

/** What the local servers import for features that we never use. Without it they start sooner, and cannot call AWS. */
const UNUSED_IMPORTS = [
  {
    by: /aws-local-stepfunctions/,
    paths: ["@aws-sdk/client-lambda", "@aws-sdk/credential-providers", "asl-validator"],
  },
  { by: /fauxqs/, paths: ["node:sqlite", "./localhost.js", "./initConfig.js"] },
];

export const dropUnusedImports: Plugin = {
  name: "drop-unused-imports",
  setup(plugin): void {
    for (const { by, paths } of UNUSED_IMPORTS) {
      plugin.onResolve({ filter: new RegExp(`^(${paths.join("|")})$`) }, ({ importer }) =>
        by.test(importer) ? { path: "nothing", namespace: "dropped" } : undefined,
      );
    }
    plugin.onLoad({ filter: /./, namespace: "dropped" }, () => ({ contents: "module.exports = {};" }));
  },
};

const DYNALITE_PATCHES = [
  // It requires its actions by computed names, which a bundle can find only with their extension.
  { file: "index.js", from: "/' + action)", to: "/' + action + '.js')" },
  // Outside node_modules, Node prints a deprecation warning for this. The SDK sends no query.
  { file: "index.js", from: "url.parse(req.url, true).query", to: "{}" },
  // LevelDB's iterators have no `return`, so each Query would leave one open, and its memory with it.
  { file: "db/index.js", from: "iterator.return", to: "iterator.close" },
  // `next` makes room for 1,000 entries outside the heap, which stays until a collection: 64 KB for each Query.
  {
    file: "db/index.js",
    from: "const iterator = levelDb.values(options)",
    to: `const values = levelDb.values(options), held = []
      const next = async () => (held.length || held.push(...await values.nextv(16)), held.shift())
      const iterator = { next, close: () => values.close() }`,
  },
  // Each request first reads its table's definition, and a trip to the thread pool costs far more than that read.
  {
    file: "db/index.js",
    from: "operation = originalGet(key)",
    to: "operation = levelDb.status === 'open' ? Promise.resolve(levelDb.getSync(key)) : originalGet(key)",
  },
];

export const patchDynalite: Plugin = {
  name: "patch-dynalite",
  setup(plugin): void {
    plugin.onLoad({ filter: /dynalite[\\/](db[\\/])?index\.js$/ }, async ({ path }) => {
      let contents = await readFile(path, "utf8");
      for (const { from, to } of DYNALITE_PATCHES.filter(({ file }) => path.endsWith(join("dynalite", file)))) {
        if (!contents.includes(from)) throw new Error(`dynalite no longer has ${from}. Review its patches.`);
        contents = contents.replaceAll(from, to);
      }
      return { contents };
    });
  },
};
