import { Refusal } from "../core/refusal.ts";

const UTF_16_READ_AS_BYTES = /(?:[!-~]\0){8}/;
const BYTES_READ_AS_UTF_16 = /^[!-~][ -~\t\r\n]{15}/;

/** Throws if a line that is no record shows that the file's encoding changes there. */
export function refuseMixedEncoding(text: string, line: number): void {
  const bytes = Buffer.from(text.slice(0, 8), "utf16le").toString("latin1");
  const change = UTF_16_READ_AS_BYTES.test(text)
    ? "UTF-8, and is UTF-16"
    : BYTES_READ_AS_UTF_16.test(bytes) && /[|,;\t]/.test(bytes) && "UTF-16, and is UTF-8";
  if (!change) return;
  throw new Refusal(
    "mixed-encoding",
    `The file starts as ${change} from line ${line}. Two files of different encodings seem to have been joined, ` +
      "as Windows PowerShell's >> does. Save each part as UTF-8, and join them again.",
  );
}
