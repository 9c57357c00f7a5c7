import { html } from "./html.ts";
import type { FindingSamples, Summary } from "./summary.ts";

export function reportPage(summary: Summary, samples: FindingSamples): string {
  const rules = summary.findings.rules.map(
    ({ rule, message, count }) => html`<h2>${message} (${count})</h2>
<ul>${samples.get(rule)?.map((finding) => html`<li>Line ${finding.line}: ${finding.message}</li>`)}</ul>`,
  );
  return html`<!doctype html>
<html lang="en"><meta charset="utf-8"><title>Winnow report</title>
<h1>${summary.status}</h1><p>${summary.refusal?.message}</p>${rules}</html>
`.markup;
}
