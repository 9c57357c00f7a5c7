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
