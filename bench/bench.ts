import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { columns } from "../cli/text.ts";

export const ROOT = join(import.meta.dirname, "..");
export const WINNOW = join(ROOT, "bin/winnow.js");
/** The same received time for everyone, so that returned files can be compared byte for byte. */
export const RECEIVED = { iso: "2026-12-01T12:00:00-06:00", stamp: "20261201 12:00:00.000" } as const;
const ERROR_RATE = 0.01;

/** Each process writes its own peak memory as it ends. */
const NOTE_PEAK = `data:text/javascript,${encodeURIComponent(
  'import{writeFileSync as w}from"node:fs";import{isMainThread as m}from"node:worker_threads";' +
    "if(m)process.on('exit',()=>w(process.env.PEAK_FILE,String(process.resourceUsage().maxRSS)))",
)}`;

export interface Measure {
  readonly seconds: number;
  /** Peak resident memory, in millions of bytes. */
  readonly megabytes: number;
}

/** A scratch folder, and child processes of this same Node, timed from outside. */
export class Bench {
  readonly records: number;
  readonly repeats: number;
  private readonly folder = mkdtempSync(join(tmpdir(), "winnow-bench-"));

  constructor(records: number, repeats: number) {
    this.records = records;
    this.repeats = repeats;
  }

  path(name: string): string {
    return join(this.folder, name);
  }

  remove(name: string): void {
    rmSync(this.path(name), { recursive: true, force: true });
  }

  close(): void {
    this.remove(".");
  }

  /** A generated, shuffled batch. It is made once. */
  async batch(records: number): Promise<string> {
    const file = this.path(`batch-${records}.txt`);
    if (!existsSync(file))
      await this.time([WINNOW, "generate", "--records", `${records}`, "--errors", `${ERROR_RATE}`, "--out", file]);
    return file;
  }

  async time(args: readonly string[], environment: NodeJS.ProcessEnv = {}): Promise<number> {
    const started = performance.now();
    const child = spawn(process.execPath, args, {
      env: { ...process.env, AWS_EC2_METADATA_DISABLED: "true", ...environment },
      stdio: ["ignore", "ignore", "pipe"],
    });
    const stderr = child.stderr.toArray();
    const [status] = await once(child, "close");
    const seconds = (performance.now() - started) / 1000;
    const said = (await stderr).join("");
    // Winnow exits 1 when it rejects something; Node does too when a script throws.
    if (status !== 0 && !(status === 1 && args.includes(WINNOW)))
      throw new Error(`${args.join(" ")} exited ${status}: ${said.slice(-2000)}`);
    return seconds;
  }

  async measure(args: readonly string[], environment: NodeJS.ProcessEnv = {}): Promise<Measure> {
    const peakFile = this.path("peak");
    const seconds = await this.time(["--import", NOTE_PEAK, ...args], { ...environment, PEAK_FILE: peakFile });
    return { seconds, megabytes: (Number(readFileSync(peakFile, "utf8")) * 1024) / 1e6 };
  }

  check(file: string, ...options: string[]): Promise<Measure> {
    this.remove("check");
    return this.measure([WINNOW, "check", file, "--out", this.path("check"), "--received", RECEIVED.iso, ...options]);
  }
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)] ?? Number.NaN;
}

/** The median time, and the highest peak. */
export function typical(measures: readonly Measure[]): Measure {
  return {
    seconds: median(measures.map(({ seconds }) => seconds)),
    megabytes: Math.max(...measures.map(({ megabytes }) => megabytes)),
  };
}

export function printTable(heading: readonly string[], rows: readonly (readonly string[])[]): void {
  console.log(columns([heading, ...rows]).join("\n"));
}
