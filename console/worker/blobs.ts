import { Refusal } from "../../lib/core/refusal.ts";
import { DEFAULT_SETTINGS } from "../../lib/core/settings.ts";
import type { ByteSource } from "../../lib/input/input.ts";
import type { Tables } from "../../lib/lookups/tables.ts";
import { loadTables } from "../../lib/pipeline/load-tables.ts";
import { isLayoutName } from "../../lib/reference/file-names.ts";
import type { ReferenceFile } from "../../lib/reference/load.ts";
import { MemoryStore } from "../../lib/storage/memory-store.ts";
import { type ByteRange, MissingObject, type ObjectStore } from "../../lib/storage/object-store.ts";

/** `onRead` hears the offset that each read has reached. */
export function blobSource(blob: Blob, onRead?: (end: number) => void): ByteSource {
  return {
    size: blob.size,
    async read(start, end) {
      try {
        const bytes = Buffer.from(await blob.slice(start, end).arrayBuffer());
        onRead?.(end);
        return bytes;
      } catch (cause) {
        const message = "The file has changed or moved since you chose it. Choose it again.";
        throw new Refusal("unreadable-file", message, { cause });
      }
    },
  };
}

export function referenceFilesOf(files: readonly File[]): ReferenceFile[] {
  return files.map((file) => ({ name: file.name, source: blobSource(file) }));
}

/** Loads the layout files, and any archive since it may hold one. Loose tables would only take time. */
export async function layoutsAmong(files: readonly File[]): Promise<Tables> {
  const mayHoldOne = ({ name }: File): boolean => isLayoutName(name) || /\.(?:zip|gz)$/i.test(name);
  return (await loadTables(new MemoryStore(), referenceFilesOf(files.filter(mayHoldOne)), DEFAULT_SETTINGS)).tables;
}

export const blobOf = (bytes: Uint8Array | string): Blob => new Blob([bytes as BlobPart]);

export async function gather(chunks: AsyncIterable<Uint8Array>): Promise<Blob> {
  const parts: Blob[] = [];
  for await (const chunk of chunks) parts.push(blobOf(chunk));
  return new Blob(parts);
}

/** Keeps the result files as blobs, which pass to the page without a copy. */
export class BlobStore implements ObjectStore {
  readonly blobs = new Map<string, Blob>();

  async put(key: string, body: Uint8Array | string): Promise<void> {
    this.blobs.set(key, blobOf(body));
  }

  async putStream(key: string, chunks: AsyncIterable<Uint8Array>): Promise<void> {
    this.blobs.set(key, await gather(chunks));
  }

  async get(key: string, range?: ByteRange): Promise<Buffer> {
    return Buffer.from(await this.blob(key).slice(range?.start, range?.end).arrayBuffer());
  }

  async size(key: string): Promise<number> {
    return this.blob(key).size;
  }

  private blob(key: string): Blob {
    const blob = this.blobs.get(key);
    if (blob === undefined) throw new MissingObject(key);
    return blob;
  }
}
