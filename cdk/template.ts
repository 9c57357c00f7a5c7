import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { App } from "aws-cdk-lib";
import { Code } from "aws-cdk-lib/aws-lambda";
import { readConfig } from "./config.ts";
import { WinnowStack } from "./winnow-stack.ts";

export interface Resource {
  readonly Type: string;
  readonly Properties: Readonly<Record<string, unknown>>;
  readonly Metadata?: Readonly<Record<string, unknown>>;
}

export interface Template {
  readonly Resources: Readonly<Record<string, Resource>>;
}

/** Returns the stack's template without the functions' code, which is quick to make. */
export function synthesiseTemplate(context: unknown = {}): Template {
  const outdir = mkdtempSync(join(tmpdir(), "winnow-template-"));
  try {
    const app = new App({ outdir, stackTraces: false, treeMetadata: false });
    const stack = new WinnowStack(app, readConfig(context), () => Code.fromInline("// Not bundled."));
    return app.synth().getStackArtifact(stack.artifactId).template as Template;
  } finally {
    rmSync(outdir, { recursive: true, force: true });
  }
}
