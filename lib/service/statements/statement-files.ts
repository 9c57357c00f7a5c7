import { once } from "node:events";
import { PassThrough } from "node:stream";
import { storeOf } from "../aws/buckets.ts";
import { taskPrefix } from "../tasks/tasks.ts";

const CHUNK_LENGTH = 256 * 1024;

interface OpenFile {
  readonly stream: PassThrough;
  readonly stored: Promise<void>;
  pending: string;
}

/** A task's files, which are written side by side and stored as they grow. */
export class StatementFiles {
  private readonly files = new Map<string, OpenFile>();
  private readonly prefix: string;

  constructor(taskId: string) {
    this.prefix = taskPrefix(taskId);
  }

  has(name: string): boolean {
    return this.files.has(name);
  }

  async write(name: string, text: string): Promise<void> {
    const file = this.files.get(name) ?? this.open(name);
    file.pending += text;
    if (file.pending.length < CHUNK_LENGTH) return;
    const hasRoom = file.stream.write(file.pending);
    file.pending = "";
    if (!hasRoom) await Promise.race([once(file.stream, "drain"), file.stored]);
  }

  /** Returns the names of the files, once all are stored. */
  async close(): Promise<string[]> {
    for (const { stream, pending } of this.files.values()) stream.end(pending);
    await Promise.all([...this.files.values()].map(({ stored }) => stored));
    return [...this.files.keys()].sort();
  }

  /** Gives up the files that are not stored yet. */
  async abort(): Promise<void> {
    for (const { stream } of this.files.values()) stream.destroy();
    await Promise.allSettled([...this.files.values()].map(({ stored }) => stored));
  }

  private open(name: string): OpenFile {
    const stream = new PassThrough();
    const stored = storeOf("reports").putStream(this.prefix + name, stream);
    // A failure is thrown by the next `write` that has to wait, or by `close`.
    stored.catch(() => undefined);
    const file = { stream, stored, pending: "" };
    this.files.set(name, file);
    return file;
  }
}
