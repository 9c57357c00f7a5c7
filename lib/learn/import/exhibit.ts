export type DataType = "Character" | "Numeric" | "Date" | "Date/Time";

/** A flag is `unsure` where the text does not show whether it is set, and `absent` where there is no such column. */
export type Flag = "yes" | "no" | "unsure" | "absent";

/** Something that the importer could not read with certainty, and what it did about it. */
export interface Doubt {
  /** The number of the field, unless the doubt is about the whole record. */
  readonly field?: number | undefined;
  /** The line of the exhibit's text. */
  readonly line?: number | undefined;
  readonly text: string;
  /** A rule may have been lost with what could not be read, so batches report this as not checked. */
  readonly hidesRule?: boolean;
}

/** A row of an exhibit's table. What could not be read is undefined, and has a doubt. */
export interface ExhibitField {
  readonly line: number;
  readonly number: number;
  readonly name: string;
  /** The name as the field's own rules spell it, where that differs by a letter or two. */
  readonly alias: string | undefined;
  readonly type: DataType | undefined;
  readonly length: number | undefined;
  readonly format: string;
  readonly output: boolean;
  readonly businessKey: Flag;
  readonly required: Flag;
  readonly sentences: readonly string[];
}

/** What RMA's exhibit for one record type says. */
export interface Exhibit {
  /** The name of the file that it was read from. */
  readonly source: string;
  readonly code: string;
  readonly name: string | undefined;
  readonly year: number | undefined;
  readonly fields: readonly ExhibitField[];
  /** The sentences under "Record Level Rules". */
  readonly sentences: readonly string[];
  readonly doubts: readonly Doubt[];
}
