/** A file as it was saved, readable at any offset: a zip keeps its index at its end. */
export interface ByteSource {
  readonly size: number;
  /** It may put the bytes in `room`, which is of their size, to spare fresh memory. */
  read(start: number, end: number, room?: Buffer): Promise<Buffer>;
}

/** Consecutive lines without their line ends. `lines[i]` is line `firstLine + i` in an editor. Blank ones are kept. */
export interface LineBlock {
  readonly firstLine: number;
  readonly lines: readonly string[];
  /** False if no line holds a space: one search of the block spares a search of each line. */
  readonly hasSpaces: boolean;
  /** Likewise, this is false if no line holds a quote. */
  readonly hasQuotes: boolean;
}

/**
 * A file, unpacked. Each of the three streams reads it from its start, in bounded memory, and throws a `Refusal`
 * at damage or at a limit.
 */
export interface Input {
  /** The first 256 KiB, for recognising the format. */
  readonly head: Buffer;
  /** `head`, decoded. Its last line may be cut short. */
  readonly headText: string;
  /** What was assumed in reading, a sentence each. Complete once a stream has ended. Readers add their own. */
  readonly notices: Set<string>;
  bytes(): AsyncIterable<Buffer>;
  /** Decoded, with line ends as they are and no limit on a line's length: for XML. */
  text(): AsyncIterable<string>;
  lines(): AsyncIterable<LineBlock>;
}
