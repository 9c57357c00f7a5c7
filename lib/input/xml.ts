import { SaxesParser, type SaxesTag } from "saxes";
import { Refusal } from "../core/refusal.ts";
import { SETTING_VARIABLES, type Settings } from "../core/settings.ts";
import { maskTaxIds } from "../values/mask.ts";
import { grouped } from "../values/words.ts";
import type { Input } from "./input.ts";
import { xmlText } from "./xml-text.ts";

/** Where a tag stands. Offsets count UTF-16 units of the decoded text, which `XmlHandler.source` is given. */
export interface XmlSpan {
  readonly line: number;
  /** The offset of its `<`. */
  readonly start: number;
  /** The offset just after its `>`. */
  readonly end: number;
}

export interface XmlTag extends XmlSpan {
  /** The name has no prefix if namespaces are read. Otherwise it is as written. */
  readonly name: string;
  /** This is empty if the element has no namespace, or if namespaces are not read. */
  readonly namespace: string;
  /** The keys are the names as written, `xmlns` included. The object has no prototype. */
  readonly attributes: Readonly<Record<string, string>>;
  readonly selfClosing: boolean;
}

export interface XmlHandler {
  open(tag: XmlTag): void;
  /**
   * Receives text or CDATA within the root, blank or not, with entities resolved. An element's text may come in parts.
   */
  text(text: string): void;
  /** A self-closing tag is opened and then closed with the same span. */
  close(span: XmlSpan): void;
  /** Receives each piece of the decoded file, untouched, before the events that it causes. */
  source?(piece: string): void;
  /** The reader waits for this after each piece. */
  drain?(): Promise<void>;
}

export interface XmlOptions {
  readonly namespaces: boolean;
  readonly settings: Settings;
}

/**
 * A whole document may be one line. So the limit on a line's length, times this, applies to what lies between two tags
 * instead.
 */
const LINES_A_STRETCH = 16;
const LINE_END = /\r\n?|\n/g;

/** Streams a document to the handler. Throws a `Refusal` if it is not well formed, has a DOCTYPE or passes a limit. */
export async function readXml(input: Input, options: XmlOptions, handler: XmlHandler): Promise<void> {
  const reader = new XmlReader(options, handler, input.notices);
  for await (const piece of xmlText(input)) {
    reader.write(piece);
    await handler.drain?.();
  }
  reader.end();
}

class XmlReader {
  readonly #parser: SaxesParser;
  readonly #settings: Settings;
  readonly #handler: XmlHandler;
  readonly #notices: Set<string>;
  readonly #open: XmlTag[] = [];
  /** The text since the last tag ended, and its offset. */
  #window = "";
  #windowStart = 0;
  #lastTagEnd = 0;
  #lastTagLine = 1;
  #tagLine = 1;
  /** This many blank characters were withheld from the parser, which allows none before the declaration. */
  #skipped: number | undefined;
  #justClosed: XmlTag | undefined;

  constructor({ namespaces, settings }: XmlOptions, handler: XmlHandler, notices: Set<string>) {
    this.#settings = settings;
    this.#handler = handler;
    this.#notices = notices;
    const parser = new SaxesParser({ xmlns: namespaces, forceXMLVersion: true, defaultXMLVersion: "1.0" });
    this.#parser = parser;
    const text = (content: string): void => {
      if (this.#open.length > 0) handler.text(content);
    };
    // V8 makes the parser a slow dictionary if it is given many more handlers than these.
    parser.on("text", text);
    parser.on("cdata", text);
    parser.on("opentagstart", () => {
      this.#tagLine = parser.column === 0 ? parser.line - 1 : parser.line;
    });
    parser.on("opentag", (tag) => this.#opened(tag));
    parser.on("closetag", () => this.#closed());
    parser.on("error", (cause) => {
      throw this.#malformed(cause);
    });
  }

  write(piece: string): void {
    const offset = this.#windowStart + this.#window.length;
    this.#handler.source?.(piece);
    this.#window = this.#window.slice(this.#lastTagEnd - this.#windowStart) + piece;
    this.#windowStart = this.#lastTagEnd;
    this.#parser.write(this.#skipped === undefined ? this.#afterLeadingBlanks() : piece);
    this.#limitStretch(offset + piece.length);
  }

  end(): void {
    this.#parser.close();
  }

  #afterLeadingBlanks(): string {
    const skipped = this.#window.search(/[^ \t\r\n]/);
    if (skipped < 0) return "";
    this.#skipped = skipped;
    const lines = this.#window.slice(0, skipped).split(LINE_END);
    this.#parser.line = lines.length;
    this.#parser.column = lines.at(-1)?.length ?? 0;
    if (skipped > 0 && this.#window.startsWith("<?xml", skipped)) {
      this.#notices.add("Blank space before the XML declaration was ignored.");
    }
    return this.#window.slice(skipped);
  }

  #opened(tag: SaxesTag): void {
    if (this.#lastTagEnd === 0) this.#refuseDoctype(this.#position());
    const { maxXmlDepth } = this.#settings;
    if (this.#open.length >= maxXmlDepth) {
      const limit = `the limit of ${maxXmlDepth} (${SETTING_VARIABLES.maxXmlDepth})`;
      throw new Refusal("xml-too-deep", `On line ${this.#tagLine}, elements are nested deeper than ${limit}.`);
    }
    const { line, start, end } = this.#span(this.#tagLine);
    const opened: XmlTag = {
      name: tag.local ?? tag.name,
      namespace: tag.uri ?? "",
      attributes: valuesOf(tag),
      selfClosing: tag.isSelfClosing,
      line,
      start,
      end,
    };
    this.#open.push(opened);
    this.#handler.open(opened);
  }

  #closed(): void {
    const opened = this.#open.pop();
    this.#justClosed = opened;
    this.#handler.close(opened?.selfClosing ? opened : this.#span(this.#parser.line));
  }

  #position(): number {
    return this.#parser.position + (this.#skipped ?? 0);
  }

  /** Returns the span of the tag that has just ended. It relies on XML allowing no `<` within a tag. */
  #span(line: number): XmlSpan {
    const end = this.#position();
    this.#limitStretch(end);
    this.#lastTagEnd = end;
    this.#lastTagLine = this.#parser.line;
    return { line, start: this.#windowStart + this.#window.lastIndexOf("<", end - this.#windowStart - 1), end };
  }

  #limitStretch(end: number): void {
    const limit = this.#settings.maxLineBytes * LINES_A_STRETCH;
    if (end - this.#lastTagEnd <= limit) return;
    if (this.#lastTagEnd === 0) this.#refuseDoctype(end);
    throw new Refusal(
      "xml-too-long",
      `From line ${this.#lastTagLine}, one tag, text or comment runs on for more than ${grouped(limit)} ` +
        `characters (${LINES_A_STRETCH} times ${SETTING_VARIABLES.maxLineBytes}). Look for a bare & or an unclosed comment.`,
    );
  }

  /** Call this only while the window still holds the prolog. */
  #refuseDoctype(end: number): void {
    const prolog = this.#window.slice(0, end).replace(/<!--[\s\S]*?(?:-->|$)/g, "");
    if (!/<!DOCTYPE/i.test(prolog)) return;
    const message = "The XML has a DOCTYPE declaration. Winnow reads no DTD and expands no entities: remove it.";
    throw new Refusal("xml-doctype", message);
  }

  #malformed(cause: Error): Refusal {
    if (this.#lastTagEnd === 0) this.#refuseDoctype(this.#position());
    const { line, column } = this.#parser;
    const where = `line ${line}, column ${Math.max(column, 1)}`;
    const problem = maskTaxIds(this.#explain(cause.message.replace(/^\d+:\d+: |\.$/g, "")).slice(0, 300));
    return new Refusal("malformed-xml", `The XML is not well formed at ${where}: ${problem}.`, { cause });
  }

  #explain(problem: string): string {
    const closed = this.#justClosed;
    if (problem === "unexpected close tag" && closed !== undefined) {
      return `this end tag does not match <${closed.name}>, which was opened on line ${closed.line}`;
    }
    const unclosed = problem.startsWith("unclosed tag") ? this.#open.at(-1) : undefined;
    if (unclosed === undefined && !problem.includes("entity")) return problem;
    // The parser reads everything from a bare ampersand to the next semicolon as a name, so it reports the error far
    // from its cause.
    const stretch = this.#window.slice(this.#lastTagEnd - this.#windowStart, this.#position() - this.#windowStart);
    const bare = stretch.search(/&(?!(?:amp|lt|gt|quot|apos|#\d+|#x[\da-fA-F]+);)/);
    if (bare >= 0) {
      const line = this.#lastTagLine + stretch.slice(0, bare).split(LINE_END).length - 1;
      return `the & on line ${line} starts no entity that XML knows. Write an ampersand as &amp;`;
    }
    if (unclosed === undefined) return problem;
    return `the file ends inside <${unclosed.name}>, which was opened on line ${unclosed.line}. It may have been cut short`;
  }
}

function valuesOf(tag: SaxesTag): Record<string, string> {
  if (tag.uri === undefined) return tag.attributes as Record<string, string>;
  const values: Record<string, string> = Object.create(null);
  for (const name in tag.attributes) values[name] = (tag.attributes[name] as { value: string }).value;
  return values;
}
