import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { ROOT } from "./bench.ts";

// What the benchmark needs of the simulated cloud, which is test code and has no types.

export type Item = Readonly<Record<string, unknown>>;

export interface Request {
  readonly service: string;
  readonly action: string;
  /** The function that made it. */
  readonly by: string;
  readonly input: { readonly Item?: Item; readonly RequestItems?: Record<string, { PutRequest: { Item: Item } }[]> };
}

export interface Reply {
  readonly Item?: Item;
  readonly Items?: readonly Item[];
  readonly Responses?: Readonly<Record<string, readonly Item[]>>;
}

export interface Cloud {
  readonly clock: { now: number; until<T>(work: Promise<T>): Promise<T>; sleep(milliseconds: number): Promise<void> };
  readonly announced: readonly unknown[];
  readonly violations: readonly string[];
  readonly meter: { readonly throttled: number };
  tamper(request: Request, perform: () => Reply): Reply;
  invoke(name: string, event: unknown): Promise<unknown>;
}

export interface Operator {
  call(route: string, request: object): Promise<unknown>;
  upload(content: Buffer): Promise<unknown>;
  submit(content: Buffer): Promise<{ readonly state: string }>;
  task<Result>(route: string, request: object): Promise<{ readonly result?: Result; readonly error?: object }>;
}

export interface CloudOptions {
  readonly environment?: Readonly<Record<string, string>>;
  readonly latency?: Readonly<Record<string, number>>;
  readonly throughput?: Throughput;
  readonly shardConcurrency?: number;
}

export interface Throughput {
  readonly reads: number;
  readonly writes: number;
}

const part = (name: string) => import(pathToFileURL(join(ROOT, `test/simulation/cloud/${name}.ts`)).href);

export async function startCloud(options: CloudOptions = {}): Promise<{ cloud: Cloud; operator: Operator }> {
  const cloud: Cloud = new (await part("cloud")).Cloud(options);
  return { cloud, operator: new (await part("caller")).Caller(cloud, "operator") };
}

export async function newTableThroughput(): Promise<Throughput> {
  return (await part("capacity")).NEW_TABLE;
}
