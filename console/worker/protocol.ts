export interface Call {
  readonly id: number;
  readonly name: string;
  readonly request: unknown;
}

export interface Progress {
  readonly doing: string;
  /** From 0 to 1, of the whole operation. */
  readonly share: number;
}

export type Reply = { readonly id: number } & (
  | { readonly progress: Progress }
  | { readonly result: unknown }
  | { readonly error: { readonly code: string; readonly message: string } }
);

/** A check holds the file several times over in memory, and a browser ends a tab that takes a few gigabytes. */
export const MOST_BROWSER_BYTES = 256 * 1024 * 1024;
export const TOO_LARGE_FOR_BROWSER = "too-large-for-browser";
