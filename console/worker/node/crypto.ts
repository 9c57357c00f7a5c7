import { sha256 } from "@noble/hashes/sha2.js";

interface Hash {
  update(data: Uint8Array | string): Hash;
  digest(encoding: "hex" | "base64"): string;
}

/** The browser's own SHA-256 is asynchronous, and takes its input whole. */
export function createHash(algorithm: string): Hash {
  if (algorithm !== "sha256") throw new RangeError(`The browser has no ${algorithm} hash.`);
  const state = sha256.create();
  const hash: Hash = {
    update(data) {
      state.update(typeof data === "string" ? new TextEncoder().encode(data) : data);
      return hash;
    },
    digest: (encoding) => Buffer.from(state.digest()).toString(encoding),
  };
  return hash;
}

export function hash(
  algorithm: string,
  data: Uint8Array | string,
  encoding: "hex" | "buffer" = "hex",
): Buffer | string {
  const hex = createHash(algorithm).update(data).digest("hex");
  return encoding === "buffer" ? Buffer.from(hex, "hex") : hex;
}
