/** This is the version of the format of everything that Winnow stores. */
export const FORMAT_VERSION = 1;

export class UnknownVersion extends Error {
  override readonly name = "UnknownVersion";

  constructor(what: string, version: unknown) {
    super(`${what} has format version ${version}, which this release of Winnow cannot read.`);
  }
}

/** Parses a format's ledger entry from its JSON. Returns undefined if the ledger has none. */
export function readStored<T extends { readonly version: 1 }>(value: string | undefined): T | undefined {
  if (value === undefined) return undefined;
  const stored = JSON.parse(value) as T;
  if (stored.version !== FORMAT_VERSION) throw new UnknownVersion("A ledger entry", stored.version);
  return stored;
}
