import type { BuildOptions } from "esbuild";

/** The Lambda bundles and the command's own build share these options. */
export const BUNDLE_OPTIONS = {
  bundle: true,
  platform: "node",
  format: "esm",
  // The AWS SDK's ES modules can be shaken down to the commands in use; its CommonJS files cannot.
  mainFields: ["module", "main"],
  // CommonJS packages in an ES module bundle still call `require` for Node's own modules.
  banner: {
    js: 'import{createRequire as __requireFrom}from"node:module";const require=__requireFrom(import.meta.url);',
  },
  // Names are kept, for stack traces and profiles that can be read without a source map.
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 200,
  logLevel: "warning",
} as const satisfies BuildOptions;
