// Holds every import to the table below, and refuses import cycles, those of types included. `npm run lint` runs this.
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";

const BASE = ["lib/collections", "lib/values", "lib/core"];
const RULES = [...BASE, "lib/rules", "lib/lookups"];
/** A format is pure: it has no AWS, clock or files. */
const FORMAT = [...RULES, "lib/input", "lib/formats/format.ts"];
const ENGINE = [...RULES, "lib/input", "lib/storage", "lib/formats", "lib/reference", "lib/reports", "fs"];

/**
 * What each folder may import besides itself. A folder that is not listed may import nothing, and nothing may import it.
 * `fs` stands for Node's file system, and `aws` for the AWS SDK and Powertools. Other packages are free.
 */
const MAY_IMPORT: Readonly<Record<string, readonly string[]>> = {
  "lib/collections": [],
  "lib/values": [],
  "lib/core": ["lib/values"],
  "lib/disk": ["fs"],
  "lib/rules": BASE,
  "lib/lookups": [...BASE, "lib/rules"],
  "lib/input": [...BASE, "lib/disk", "fs"],
  "lib/storage": [...BASE, "lib/disk", "fs", "aws"],
  "lib/formats/legacy": FORMAT,
  "lib/formats/pass": FORMAT,
  "lib/formats/das": [...FORMAT, "lib/formats/legacy", "lib/formats/pass/ledger"],
  "lib/formats/edas": [...FORMAT, "lib/formats/legacy"],
  "lib/formats/srf": FORMAT,
  "lib/formats/trs": FORMAT,
  "lib/formats": FORMAT,
  "lib/reports": RULES,
  "lib/reference": [...RULES, "lib/input", "lib/storage", "fs"],
  "lib/ledger": [...BASE, "lib/storage", "aws"],
  "lib/pipeline": [...ENGINE, "lib/contract"],
  "lib/contract": [...RULES, "lib/reports", "lib/formats/format.ts"],
  "lib/library": [...ENGINE, "lib/pipeline", "lib/disk"],
  "lib/learn": [...ENGINE, "lib/pipeline", "lib/library", "lib/disk"],
  "lib/client": [
    ...BASE,
    "lib/contract",
    "lib/reports",
    "lib/reference",
    "lib/input",
    "lib/storage",
    "lib/library",
    "fs",
    "aws",
  ],
  "lib/service": [...ENGINE, "lib/pipeline", "lib/ledger", "lib/contract", "aws"],
  "lib/index.ts": ["lib"],
  functions: ["lib", "aws"],
  cdk: ["lib", "fs"],
  "local-stack": ["lib", "functions", "fs", "aws"],
  cli: ["lib", "local-stack", "fs"],
  // The worker runs the engine. The page knows only its types, its words and the contract.
  "console/worker": [...ENGINE.filter((each) => each !== "fs"), "lib/pipeline", "lib/contract"],
  console: [...RULES, "lib/contract", "lib/reports", "lib/formats/catalogue.ts", "lib/client/act-as.ts"],
  scripts: ["lib", "cdk", "cli", "local-stack", "fs", "aws"],
  bench: ["lib", "cdk", "cli", "local-stack", "scripts", "test", "fs", "aws"],
};

const IMPORT = /(?:\bfrom |\bimport\(|^import )"([^"]+)"/gm;
const root = posix.join(import.meta.dirname.replaceAll("\\", "/"), "..");
const isWithin = (path: string, folder: string): boolean => path === folder || path.startsWith(`${folder}/`);

/** Returns the project's file that an import names, or `fs` or `aws`. Undefined for any other package. */
function targetOf(file: string, specifier: string): string | undefined {
  if (/^node:fs\b/.test(specifier)) return "fs";
  if (/^@aws-(?:sdk|lambda-powertools)\//.test(specifier)) return "aws";
  return specifier.startsWith(".") && /(?<!node_modules.*)\.tsx?$/.test(specifier)
    ? posix.join(posix.dirname(file), specifier)
    : undefined;
}

const graph = new Map<string, string[]>();
for (const top of new Set(Object.keys(MAY_IMPORT).map((folder) => folder.split("/")[0] as string))) {
  for (const name of readdirSync(`${root}/${top}`, { recursive: true, encoding: "utf8" })) {
    const file = `${top}/${name.replaceAll("\\", "/")}`;
    if (!/\.tsx?$/.test(file)) continue;
    const specifiers = Array.from(
      readFileSync(`${root}/${file}`, "utf8").matchAll(IMPORT),
      ([, specifier]) => specifier as string,
    );
    graph.set(
      file,
      specifiers.flatMap((specifier) => targetOf(file, specifier) ?? []),
    );
  }
}

const problems: string[] = [];
for (const [file, targets] of graph) {
  // The loose files of lib/formats have its row. A new folder within it needs a row of its own.
  const folder = Object.keys(MAY_IMPORT).find((each) =>
    each === "lib/formats" ? posix.dirname(file) === each : isWithin(file, each),
  );
  if (folder === undefined) problems.push(`${file} is in a folder that has no row in scripts/check-imports.ts.`);
  else
    for (const target of targets)
      if (![folder, ...(MAY_IMPORT[folder] ?? [])].some((allowed) => isWithin(target, allowed)))
        problems.push(`${file} may not import ${target}.`);
}

const finished = new Set<string>();
function findCycles(file: string, path: readonly string[]): void {
  if (path.includes(file))
    problems.push(`These import each other: ${[...path.slice(path.indexOf(file)), file].join(" → ")}`);
  else if (!finished.has(file)) {
    for (const target of new Set(graph.get(file))) findCycles(target, [...path, file]);
    finished.add(file);
  }
}
for (const file of graph.keys()) findCycles(file, []);

for (const problem of problems) console.error(problem);
process.exitCode = problems.length === 0 ? 0 : 1;
