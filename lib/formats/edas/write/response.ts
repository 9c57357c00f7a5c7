import { escapeXmlText } from "../../../input/xml-escape.ts";
import { type Excerpt, type Finding, messageOf, rejects } from "../../../rules/finding.ts";
import { findInvisible } from "../../../values/invisible.ts";
import type { Outcome } from "../../format.ts";
import { withNullMark } from "../../legacy/causes.ts";
import { isRejected, verdictOf, withSentence } from "../../legacy/findings.ts";
import { maskFinding, maskReceived, maskUndescribed } from "../../legacy/privacy.ts";
import { CHANGE_FLAG, ERRORS, POLICY, POLICY_SECTION, PROCESS_FLAG, TRANSACTION_FLAG } from "../layouts/tags.ts";
import type { TagValues } from "../layouts/values.ts";
import { policyName, type Section } from "../read/section.ts";
import { writeElement, writeTags } from "./write.ts";

export const RESPONSE_FILE = "response.xml";

const SHOWN_LENGTH = 100;
const DECLARED_ENCODING = /^(<\?xml\s[^>]*?encoding\s*=\s*["'])(?!utf-8["'])[^"']*/i;

const shown = (value: string): string => maskReceived(value).slice(0, SHOWN_LENGTH);

/** Adapts the start of a document for the response, which is UTF-8 and has nothing before its declaration. */
export function declareUtf8(start: string): string {
  const trimmed = start.trimStart();
  return trimmed.startsWith("<?xml") ? trimmed.replace(DECLARED_ENCODING, "$1UTF-8") : start;
}

export function untouched(position: number, content: string): Outcome {
  const fragments = [{ file: RESPONSE_FILE, content }];
  return { position, line: 0, type: "", policy: "", verdict: undefined, amount: undefined, findings: [], fragments };
}

function writeError(finding: Finding): string {
  const { rule, field = rule.field, received, expected } = finding;
  return writeElement("ERROR", escapeXmlText(messageOf(finding)), {
    RULE_ID: `${rule.id}`,
    ...(field && { TAG: field.name }),
    ...(received && { RECEIVED: received }),
    ...(expected && { EXPECTED: expected }),
  });
}

/** Writes the section as it was sent, or with the retrieved values, and indents the answer like its other tags. */
function writeAnswer(section: Section, findings: readonly Finding[], retrieved: TagValues | undefined): string {
  const [startTag, content, endTag] = section.sent.markup;
  const leading = content.slice(0, content.length - content.trimStart().length);
  const indent = /\r?\n[ \t]*$/.exec(leading)?.[0] ?? "";
  const tags = content.trimEnd();
  const flag = isRejected(section) ? "N" : section.action === "delete" ? "D" : "Y";
  const errors = findings
    .filter(rejects)
    .map((finding) => (indent && `${indent}  `) + writeError(finding))
    .join("");
  return (
    startTag +
    (retrieved === undefined ? tags : writeTags(retrieved, indent)) +
    writeTags({ [TRANSACTION_FLAG]: flag }, indent) +
    (errors && indent + writeElement(ERRORS, errors + indent)) +
    content.slice(tags.length) +
    endTag
  );
}

/** Shows the section on one line. Tags that Winnow does not know may hold Tax IDs, so their values are left out. */
function excerptOf(section: Section, { rule, field = rule.field }: Finding): Excerpt {
  const isOfPolicy = section.layout === undefined || POLICY_SECTION.tags.some((tag) => tag === field);
  const known = new Set(section.layout?.tags.map(({ name }) => name));
  const tags = isOfPolicy
    ? Object.values(POLICY).map((tag) => [tag.name, section.text(tag)] as const)
    : section.sent.tags.map(
        ([name, value]) => (known.has(name) ? [name, value] : [maskUndescribed(name), "…"]) as [string, string],
      );
  const flags = isOfPolicy ? [] : [PROCESS_FLAG, CHANGE_FLAG].map((tag) => [tag.name, section.text(tag)] as const);
  let text = `<${isOfPolicy ? POLICY_SECTION.code : section.sent.type}`;
  let span: Pick<Excerpt, "start" | "end"> = {};
  const append = (name: string, markup: string): void => {
    if (name === field?.name) span = { start: text.length + 1, end: text.length + 1 + markup.length };
    text += ` ${markup}`;
  };
  for (const [name, value] of flags) append(name, `${name}="${shown(value)}"`);
  text += ">";
  for (const [name, value] of tags.slice(0, 20)) append(name, `<${name}>${shown(value)}</${name}>`);
  return { text, ...span };
}

function explain(finding: Finding): Finding {
  const invisible = findInvisible(finding.received ?? "");
  const cause = invisible && `It holds an invisible character, ${invisible.codePoint}.`;
  // A detail may quote a crop code, which no edit checks.
  const detail = finding.detail && maskReceived(finding.detail);
  return withSentence(withNullMark(maskFinding({ ...finding, detail }), "leave the tag out"), cause);
}

export function outcomeOf(section: Section, retrieved: TagValues | undefined): Outcome {
  const findings = section.findings.map(explain).map((finding) => ({
    ...finding,
    received: finding.received?.slice(0, SHOWN_LENGTH),
  }));
  return {
    position: section.place.position,
    line: section.place.line,
    type: section.sent.type,
    policy: policyName(section.sent.policy) || shown(section.text(POLICY.policyNumber)),
    verdict: verdictOf(section),
    // Only money that is sent to be stored counts, or a trial and its real run would count it twice.
    amount: section.bringsValues && !section.isTrial ? section.amount : undefined,
    findings,
    // A POLICY has no answer of its own, and the reader has returned its text.
    fragments: section.layout ? [{ file: RESPONSE_FILE, content: writeAnswer(section, findings, retrieved) }] : [],
    excerpt: (finding) => excerptOf(section, finding),
  };
}
