import { TextDecoder } from "node:util";
import { Refusal } from "../core/refusal.ts";
import type { Input } from "./input.ts";

const DECLARED = /^\s*<\?xml\s[^>]{0,200}?encoding\s*=\s*["']([A-Za-z][\w.-]{0,40})["']/;
/** Editors save in any of these encodings whatever the declaration says, so the bytes decide among them. */
const TOLD_BY_BYTES =
  /^(?:utf-?(?:8|16(?:[lb]e)?)|ucs-?2|unicode|(?:us-)?ascii|iso-?8859-1|latin-?1|(?:windows-|cp)1252)$/i;

/** Streams the document's text, in the encoding that it declares. */
export function xmlText(input: Input): AsyncIterable<string> {
  // A file with a byte-order mark or in UTF-16 does not match this pattern, so its bytes overrule its declaration.
  const [, declared] = DECLARED.exec(input.head.toString("latin1", 0, 4096)) ?? [];
  if (declared === undefined || TOLD_BY_BYTES.test(declared)) return input.text();
  const decoder = decoderFor(declared);
  input.notices.add(`The file was read as ${declared}, as it declares.`);
  return decodeWith(decoder, input.bytes());
}

function decoderFor(encoding: string): TextDecoder {
  try {
    return new TextDecoder(encoding);
  } catch (cause) {
    const message = `The file declares the encoding ${encoding}, which Winnow cannot read. Save it as UTF-8, and declare that.`;
    throw new Refusal("unknown-encoding", message, { cause });
  }
}

async function* decodeWith(decoder: TextDecoder, chunks: AsyncIterable<Buffer>): AsyncGenerator<string> {
  for await (const chunk of chunks) yield decoder.decode(chunk, { stream: true });
  yield decoder.decode();
}
