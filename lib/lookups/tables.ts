/** A row of a reference table, by its header names: `row["Commodity Code"]`. Values are trimmed text. */
export type Row = Readonly<Record<string, string>>;

export interface Table {
  /** Such as `A00420`. */
  readonly code: string;
  /** The year of the file that it came from; undefined for a table that has none. */
  readonly year: number | undefined;
  readonly columns: readonly string[];
  /** It has no rows in force. */
  readonly isEmpty?: boolean;
  /** Only daily changes to it are loaded, so a row that it lacks may still be in force. */
  readonly isPartial?: boolean;
  /**
   * A look-up of the rows that hold the given values in these columns. Deleted rows are never found.
   * Make it once and call it often. For a table kept in parts, the columns must include those that it is parted by.
   * The look-up throws `NotFetched` when it needs a part that is not in memory.
   */
  by(columns: readonly string[]): (values: readonly string[]) => readonly Row[];
}

/** A layout file, kept with the tables. Its format checks and interprets it. */
export interface LayoutDocument {
  readonly name: string;
  readonly content: unknown;
}

/** The reference snapshot that judges a batch. */
export interface Tables {
  /** Returns the table of that year, or else of the newest earlier one. Returns undefined if none is loaded. */
  table(code: string, year: number): Table | undefined;
  /** The layout files are in the order of their names. */
  readonly layouts: readonly LayoutDocument[];
}

/**
 * Rules are synchronous, and some tables are too large to hold. A look-up that needs a part not yet in memory
 * throws this; the stage awaits `fetch()` and judges the policy again from its start.
 */
export class NotFetched extends Error {
  override readonly name = "NotFetched";
  readonly fetch: () => Promise<void>;

  constructor(part: string, fetch: () => Promise<void>) {
    super(`Reference part ${part} is not in memory.`);
    this.fetch = fetch;
  }
}

export const NO_TABLES: Tables = { table: () => undefined, layouts: [] };
