/** A file as it was saved, readable at any offset: a zip keeps its index at its end. */
export interface ByteSource {
  readonly size: number;
  /** It may put the bytes in `room`, a buffer of exactly their size, to avoid allocating a new one. */
  read(start: number, end: number, room?: Buffer): Promise<Buffer>;
}

/** Consecutive lines without their line ends. `lines[i]` is line `firstLine + i` in an editor. Blank ones are kept. */
export interface LineBlock {
  readonly firstLine: number;
  readonly lines: readonly string[];
  /** This is false if no line holds a space. One search of the block saves a search of each line. */
  readonly hasSpaces: boolean;
  /** Likewise, this is false if no line holds a quote. */
  readonly hasQuotes: boolean;
}

/**
 * A file, unpacked. Each of the three streams reads it from its start, in bounded memory, and throws a `Refusal`
 * at damage or at a limit.
 */
export interface Input {
  /** These are the first 256 KiB, from which the format is recognised. */
  readonly head: Buffer;
  /** This is `head`, decoded. Its last line may be cut short. */
  readonly headText: string;
  /**
   * Each sentence says what was assumed in reading. The set is complete once a stream has ended. Readers add their own.
   */
  readonly notices: Set<string>;
  bytes(): AsyncIterable<Buffer>;
  /** Streams the decoded text for XML, with line ends as they are and no limit on a line's length. */
  text(): AsyncIterable<string>;
  lines(): AsyncIterable<LineBlock>;
}
