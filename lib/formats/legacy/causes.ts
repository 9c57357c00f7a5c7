import type { Finding } from "../../rules/finding.ts";
import { isNullMark } from "../../values/null-mark.ts";
import { withSentence } from "./findings.ts";

/** Says so if the value that a finding received is a database's mark for no value. `none` is how the format writes none. */
export function withNullMark(finding: Finding, none: string): Finding {
  const received = finding.received?.trim() ?? "";
  if (!isNullMark(received)) return finding;
  return withSentence(finding, `${received} is a database's mark for no value. Where there is none, ${none}.`);
}
