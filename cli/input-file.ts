import { fileSource } from "../lib/input/file-source.ts";
import type { ByteSource } from "../lib/input/input.ts";

export async function openInputFile(path: string): Promise<ByteSource & { close(): Promise<void> }> {
  return { ...(await fileSource(path)), close: async () => {} };
}
