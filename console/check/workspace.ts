// The file that is being checked and mended. It is kept in memory alone, since it holds personal data.

import type { Summary } from "../../lib/reports/summary.ts";
import { call } from "../api/call.ts";
import { ask } from "../api/engine.ts";
import { referenceInForce } from "../api/in-force.ts";
import { currentSession } from "../api/session.ts";
import { save } from "../api/transfers.ts";
import { Store } from "../parts/store.ts";
import type { Checked } from "../worker/check.ts";
import type { Progress } from "../worker/protocol.ts";
import type { DateOrder, Mending } from "../worker/repair.ts";

export interface CheckOptions {
  readonly aip?: string | undefined;
  readonly year?: number | undefined;
  readonly received?: string | undefined;
  /** The user's own tables and layout files, which take the place of those in force. */
  readonly reference: readonly File[];
}

export interface Result extends Checked {
  readonly id: string;
  /** It says in a sentence which tables the file was checked against. */
  readonly basis: string;
  readonly reference: readonly File[];
}

export interface Workspace {
  /** It holds all the mending but `edits`. */
  readonly file?: File | undefined;
  /** The file as it was before each round of mending. */
  readonly earlier: readonly File[];
  /** These are the lines of `file` that have been mended since it was checked, by number. */
  readonly edits: ReadonlyMap<number, string>;
  /** This is the last version that was chosen, downloaded or submitted, and so exists outside this page. */
  readonly safe?: File | undefined;
  readonly options: CheckOptions;
  readonly progress?: Progress | undefined;
  readonly error?: Error | undefined;
  /** The results are always those of `file`. */
  readonly result?: Result | undefined;
  /** The summary of the check before the last round of mending. */
  readonly before?: Summary | undefined;
  /** What the last round of mending did, if it was the certain repairs. */
  readonly mendings?: readonly Mending[] | undefined;
}

const NO_RESULTS = {
  edits: new Map<number, string>(),
  result: undefined,
  before: undefined,
  mendings: undefined,
  error: undefined,
};

export const workspace = new Store<Workspace>({ ...NO_RESULTS, earlier: [], options: { reference: [] } });

export const hasUnsavedMending = ({ file, safe, edits }: Workspace): boolean => edits.size > 0 || file !== safe;

addEventListener("beforeunload", (event) => hasUnsavedMending(workspace.state) && event.preventDefault());

let checks = 0;
let laneCameWithFile = false;
let queue: Promise<void> = Promise.resolve();

/** Runs steps one after another. A step that fails leaves the file and its mending as they were. */
function run(step: () => Promise<void>): Promise<void> {
  queue = queue.then(async () => {
    workspace.update({ progress: { doing: "Starting", share: 0 }, error: undefined });
    await step().catch((error: Error) => workspace.update({ error }));
    workspace.update({ progress: undefined });
  });
  return queue;
}

async function basisOf({
  reference,
}: CheckOptions): Promise<{ reference: readonly File[]; suspended: readonly string[]; basis: string }> {
  if (reference.length > 0) return { reference, suspended: [], basis: "It used the reference files that you chose." };
  const none = { reference, suspended: [] };
  if ((await currentSession())?.role === undefined)
    return { ...none, basis: "It used no reference tables. Sign in to use those in force." };
  try {
    workspace.update({ progress: { doing: "Fetching the tables in force", share: 0 } });
    const [inForce, { suspended }] = await Promise.all([referenceInForce(), call("listSuspensions", {})]);
    const basis = inForce.length > 0 ? "It used the reference tables in force." : "No reference tables are in force.";
    return { reference: inForce, suspended, basis };
  } catch (error) {
    return {
      ...none,
      basis: `It used no reference tables, because those in force could not be fetched. ${(error as Error).message}`,
    };
  }
}

async function checkFile(): Promise<void> {
  const { file, options } = workspace.state;
  if (file === undefined) return;
  const { basis, ...tables } = await basisOf(options);
  const aip = (await currentSession())?.aip ?? options.aip;
  const request = { file, aip, year: options.year, received: options.received, ...tables };
  const checked = await ask("check", request, (progress) => workspace.update({ progress }));
  workspace.update({ result: { ...checked, basis, reference: tables.reference, id: `check ${++checks}` } });
}

/** Makes a mended copy the file. An archive's copy is unpacked, and is named accordingly. */
function advance(content: Blob): void {
  const { file, earlier, result } = workspace.state;
  if (file === undefined) return;
  const name = file.name.replace(/(?:\.mended)?(\.(?!gz$|zip$)\w+)?(?:\.gz|\.zip)?$/i, (_, ending) => {
    return `.mended${ending ?? (result?.summary.format?.match(/edas|trs/) ? ".xml" : ".txt")}`;
  });
  workspace.update({
    ...NO_RESULTS,
    file: new File([content], name),
    earlier: [...earlier, file],
    before: result?.summary,
  });
}

async function applyEdits(): Promise<void> {
  const { file, edits, result } = workspace.state;
  if (file && edits.size > 0) advance(await ask("applyEdits", { file, edits, format: result?.summary.format ?? "" }));
}

/** A file that comes from a batch names its lane, which then does not carry over to the next file. */
export function openFile(chosen: File, lane?: Pick<CheckOptions, "aip" | "year">): Promise<void> {
  return run(async () => {
    const cleared = laneCameWithFile && { aip: undefined, year: undefined };
    const options = { ...workspace.state.options, ...cleared, ...lane };
    laneCameWithFile = lane !== undefined;
    workspace.update({ ...NO_RESULTS, file: chosen, safe: chosen, earlier: [], options });
    await checkFile();
  });
}

export function setOptions(change: Partial<CheckOptions>): void {
  workspace.update({ options: { ...workspace.state.options, ...change } });
}

/** With no text, it takes back the line's mending. */
export function editLine(line: number, text: string | undefined): void {
  const edits = new Map(workspace.state.edits);
  if (text === undefined) edits.delete(line);
  else edits.set(line, text);
  workspace.update({ edits });
}

export function checkAgain(): Promise<void> {
  return run(async () => {
    await applyEdits();
    await checkFile();
  });
}

export function makeRepairs(dates?: DateOrder): Promise<void> {
  return run(async () => {
    const { result, edits } = workspace.state;
    if (result === undefined) return;
    await applyEdits();
    const file = workspace.state.file as File;
    const { reference, summary } = result;
    const { copy, mendings } = await ask("repair", { file, reference, year: summary.batch.year, dates });
    const isChanged = mendings.some(({ to }) => to !== undefined);
    if (isChanged) advance(copy);
    workspace.update({ mendings, ...(isChanged && { before: summary }) });
    if (isChanged || edits.size > 0) await checkFile();
  });
}

export function undoMending(): Promise<void> {
  return run(async () => {
    const { earlier } = workspace.state;
    if (earlier.length === 0) return;
    workspace.update({ ...NO_RESULTS, file: earlier.at(-1), earlier: earlier.slice(0, -1) });
    await checkFile();
  });
}

export function downloadFile(): void {
  const { file } = workspace.state;
  if (file === undefined) return;
  save(file.name, file);
  noteSaved(file);
}

export function noteSaved(file: File): void {
  if (file === workspace.state.file) workspace.update({ safe: file });
}
