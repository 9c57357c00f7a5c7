import type { BalanceSide, Working } from "../../rules/evidence.ts";
import type { Excerpt } from "../../rules/finding.ts";
import { formatCents, isMoney, toCents } from "../../values/money.ts";
import { clip, grouped } from "../../values/words.ts";
import type { ReportedFinding } from "../summary.ts";
import { type Content, type Html, html } from "./html.ts";
import { dollars, plainTable } from "./table.ts";

/** For each line, this is the finding on the page that a link to that line leads to. */
export type Anchors = ReadonlyMap<number, ReportedFinding>;

const VALUE_LENGTH = 200;
const MESSAGE_LENGTH = 1000;
/** How much of a line is shown on each side of its marked field. */
const CONTEXT_LENGTH = 240;
const WORKING_ROWS = 50;

export function findingEntry(finding: ReportedFinding, ruleMessage: string, anchors: Anchors): Html {
  const { line, policy, recordType, severity, message, excerpt, working, causeLine } = finding;
  const detail = message.startsWith(ruleMessage) ? message.slice(ruleMessage.length).trim() : message;
  const id = anchors.get(line) === finding && html` id="line-${line}"`;
  const cause =
    causeLine !== undefined &&
    anchors.has(causeLine) &&
    html` <a class="on-screen" href="#line-${causeLine}">Go to line ${causeLine}</a>`;
  const unsaidCause =
    causeLine !== undefined && !detail.includes(String(causeLine)) && ` It was rejected because line ${causeLine} was.`;
  return html`<article class="finding"${id} data-item data-line="${line}" data-type="${recordType}" data-severity="${severity}">
<div class="place"><b>${line > 0 ? `Line ${line}` : "Whole file"}</b> <span>${clip(`${recordType} ${policy}`, VALUE_LENGTH)}</span></div>
<div class="evidence">${(detail !== "" || causeLine !== undefined) && html`<p>${clip(detail, MESSAGE_LENGTH)}${unsaidCause}${cause}</p>`}
${excerpt && markedLine(excerpt)}
${values(finding)}
${working && workingOut(working, finding.difference)}</div>
</article>\n`;
}

function markedLine({ text, start, end }: Excerpt): Html {
  if (start === undefined || end === undefined) return html`<pre><code>${clip(text, 2 * CONTEXT_LENGTH)}</code></pre>`;
  const before = start > CONTEXT_LENGTH ? `…${text.slice(start - CONTEXT_LENGTH, start)}` : text.slice(0, start);
  const field = clip(text.slice(start, end), VALUE_LENGTH);
  return html`<pre><code>${before}<mark>${field}</mark>${clip(text.slice(end).trimEnd(), CONTEXT_LENGTH)}</code></pre>`;
}

function values({ field, fieldName, received, expected, difference, working }: ReportedFinding): Content {
  const value = (name: string, text: string | undefined): Content =>
    text !== undefined &&
    html`<div><dt>${name}</dt> <dd>${text === "" ? html`<i>empty</i>` : html`<code>${clip(text, VALUE_LENGTH)}</code>`}</dd></div> `;
  const parts: Content[] = [
    field > 0 ? html`<div><dt>Field ${field}</dt> <dd>${fieldName}</dd></div> ` : false,
    // A balance's working already shows the received and expected values and the difference.
    ...(working?.kind === "balance"
      ? []
      : [
          value("Received", received),
          value("Expected", expected || undefined),
          value("Difference", difference || undefined),
        ]),
  ];
  return parts.some(Boolean) && html`<dl class="values">${parts}</dl>`;
}

function workingOut(working: Working, difference: string | undefined): Html {
  if (working.kind === "table") return plainTable({ title: "Working", ...working }, WORKING_ROWS);
  const { left, right } = working;
  const gap =
    difference ??
    (isMoney(left.total) && isMoney(right.total) ? formatCents(toCents(left.total) - toCents(right.total)) : undefined);
  return html`<div class="balance">${side(left)}${side(right)}</div>
${gap !== undefined && html`<p class="gap"><span>Difference</span> <span>${dollars(gap)}</span></p>`}`;
}

function side({ title, total, items, omitted = 0 }: BalanceSide): Html {
  const rows = items.slice(0, WORKING_ROWS).map(({ label, amount, line }) => {
    const place = line !== undefined && html` <span class="soft">line ${line}</span>`;
    return html`<tr><td>${clip(label, VALUE_LENGTH)}${place}</td> <td class="number">${dollars(amount)}</td></tr> `;
  });
  const unlisted = omitted + items.length - rows.length;
  const remark = unlisted > 0 ? `and ${grouped(unlisted)} more, counted in the total` : rows.length === 0 && "None";
  return html`<div><table><caption>${title}</caption>
<tbody>${rows}${remark && html`<tr><td class="soft" colspan="2">${remark}</td></tr>`}</tbody></table>
<p class="total"><span>Total</span> <span>${dollars(total)}</span></p></div> `;
}
