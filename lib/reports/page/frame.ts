import { createHash } from "node:crypto";
import { type Content, Html, html } from "./html.ts";
import { SCRIPT } from "./script.ts";
import { STYLE } from "./style.ts";

export interface PageSection {
  readonly id: string;
  readonly title: string;
  readonly body: Content;
}

export interface Headline {
  /** A class that gives the colour. */
  readonly tone: string;
  readonly title: string;
  readonly sentence: Content;
  readonly figures: readonly { readonly tone: string; readonly label: string; readonly value: string }[];
  readonly facts: Readonly<Record<string, string>>;
}

export interface Page {
  /** What kind of page it is, and what it is about. */
  readonly kind: string;
  readonly subject: string;
  readonly verdict: Headline;
  readonly sections: readonly (PageSection | false)[];
}

/**
 * Returns a whole page. Its content security policy allows only our own style and script, and lets nothing be fetched.
 */
export function frame({ kind, subject, verdict, sections }: Page): string {
  const shown = sections.filter((section) => section !== false);
  const policy = `default-src 'none'; base-uri 'none'; form-action 'none'; style-src ${hash(STYLE)}; script-src ${hash(SCRIPT)}`;
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${new Html(policy)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${verdict.title} · ${subject} · Winnow</title>
<style>${new Html(STYLE)}</style>
</head>
<body>
<header class="masthead"><b>Winnow</b> <span class="soft">${kind}</span>
${shown.length > 1 && html`<nav aria-label="Sections">${shown.map(({ id, title }) => html`<a href="#${id}">${title}</a> `)}</nav>`}
</header>
<main>
${verdictCard(verdict)}
${shown.map(({ id, title, body }) => html`<section id="${id}"><h2>${title}</h2>\n${body}</section>\n`)}
</main>
<footer>Winnow is independent of USDA and the Treasury. Its verdicts are not theirs.</footer>
<script>${new Html(SCRIPT)}</script>
</body>
</html>
`.markup;
}

function verdictCard({ tone, title, sentence, figures, facts }: Headline): Html {
  const figureList = figures.map(
    (each) => html`<div class="${each.tone}"><dt>${each.label}</dt> <dd>${each.value}</dd></div> `,
  );
  const factList = Object.entries(facts).map(([name, value]) => html`<div><dt>${name}</dt> <dd>${value}</dd></div> `);
  return html`<section class="card verdict ${tone}">
<div class="headline"><div><h1>${title}</h1> <p>${sentence}</p></div>
${figures.length > 0 && html`<dl class="figures">${figureList}</dl>`}</div>
<dl class="facts">${factList}</dl>
</section>`;
}

/** Links to the files that lie beside the page. */
export function filesSection(files: readonly string[]): PageSection {
  const links = files.map((file) => html`<a href="./${encodeURIComponent(file)}">${file}</a> `);
  return { id: "files", title: "Files", body: html`<p class="files">${links}</p>` };
}

export interface Choice {
  /** The items' data attribute. */
  readonly name: string;
  readonly label: string;
  readonly values: readonly string[];
}

/** The filters are hidden until the script runs. A filter with only one choice is left out. */
export function filters(hint: string, choices: readonly Choice[]): Html {
  const selects = choices.map(({ name, label, values }) => {
    const options = [...new Set(values)].sort().map((value) => html`<option value="${value}">${value}</option>`);
    return (
      options.length > 1 &&
      html`<label><span id="by-${name}">${label}</span> <select name="${name}" aria-labelledby="by-${name}"><option value="">All</option>${options}</select></label>`
    );
  });
  return html`<div class="filters" role="search" hidden>
<label>Search <input type="search" placeholder="${hint}" autocomplete="off" spellcheck="false" aria-keyshortcuts="/"></label>
${selects} <button type="button">Clear</button>
</div>
<p id="matches" role="status"></p>`;
}

function hash(text: string): string {
  return `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
}
