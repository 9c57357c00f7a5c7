/** The page uses system fonts and no images, so it fetches nothing. Each verdict's colour also differs in lightness. */
export const STYLE = `
:root {
  color-scheme: light dark;
  --paper: #f7f5f0; --card: #fff; --well: #f4f2ec; --rule: #e0dcd1; --ink: #1e2420; --soft: #5a625b; --link: #17568f;
  --accepted: #26704a; --rejected: #b0301f; --escrow: #845700; --unknown: #595f7a;
  --accepted-fill: #8cc3a0; --rejected-fill: #c23b27; --escrow-fill: #e5a62b; --unknown-fill: #595f7a;
  --mark: #ffe0a3;
  --mono: ui-monospace, "SF Mono", "Cascadia Mono", Consolas, "DejaVu Sans Mono", monospace;
  --serif: "Iowan Old Style", Charter, "Charis SIL", Cambria, Georgia, serif;
  --sans: -apple-system, BlinkMacSystemFont, "Segoe UI", Roboto, system-ui, sans-serif;
}
@media screen and (prefers-color-scheme: dark) {
  :root {
    --paper: #151816; --card: #1e221f; --well: #272c28; --rule: #383f39; --ink: #e9ebe6; --soft: #a8b0a8; --link: #8fc1f0;
    --accepted: #7fcf9f; --rejected: #ff9a88; --escrow: #efbd58; --unknown: #b4b9d6;
    --accepted-fill: #3f7f5a; --rejected-fill: #f2705a; --unknown-fill: #b4b9d6; --mark: #6b4a0c;
  }
}
* { box-sizing: border-box; }
[hidden] { display: none !important; }
body {
  margin: 0 auto; padding: 0 2rem 3rem; max-width: 78rem; background: var(--paper); color: var(--ink);
  font: 0.9375rem/1.5 var(--sans); overflow-wrap: break-word;
}
h1, h2, h3, p, ul, ol, dl, dd, pre { margin: 0; }
h1, h2 { font-family: var(--serif); line-height: 1.15; }
h1 { font-size: 2.25rem; color: var(--tone); }
h2 { font-size: 1.4rem; margin: 2.25rem 0 0.75rem; }
h3 { font-size: 1rem; margin-top: 1.5rem; }
a { color: var(--link); text-underline-offset: 0.15em; }
code, pre { font-family: var(--mono); font-size: 0.8125rem; }
:focus-visible { outline: 2px solid var(--link); outline-offset: 2px; }
.accepted { --tone: var(--accepted); --fill: var(--accepted-fill); }
.rejected, .refused, .error { --tone: var(--rejected); --fill: var(--rejected-fill); }
.escrow, .partial, .warning { --tone: var(--escrow); --fill: var(--escrow-fill); }
.unknown, .consequence { --tone: var(--unknown); --fill: var(--unknown-fill); }
.rest { --fill: transparent; }
.soft { color: var(--soft); }
.note { color: var(--soft); font-size: 0.875rem; margin: 0.25rem 0 0.75rem; }
.card { background: var(--card); border: 1px solid var(--rule); border-radius: 0.5rem; }

.masthead { display: flex; flex-wrap: wrap; align-items: baseline; gap: 0.25rem 0.75rem; padding: 1.25rem 0; }
.masthead b { font: 700 1.3rem var(--serif); }
.masthead nav { margin-left: auto; display: flex; flex-wrap: wrap; gap: 0.25rem 1.25rem; font-size: 0.875rem; }
.verdict { border-top: 4px solid var(--fill); }
.headline { display: flex; flex-wrap: wrap; justify-content: space-between; gap: 1.25rem 3rem; padding: 1.5rem; }
.headline > div { flex: 1 1 22rem; min-width: 0; }
.headline code { font-size: 0.9em; white-space: nowrap; }
.headline a { white-space: nowrap; }
.headline p { margin-top: 0.5rem; font-size: 1.0625rem; }
.figures { display: flex; flex-wrap: wrap; align-content: center; gap: 0.75rem 2rem; }
.figures dt, .facts dt { color: var(--soft); font-size: 0.8125rem; }
.figures dd { font: 600 1.75rem/1.2 var(--sans); color: var(--tone); font-variant-numeric: tabular-nums; }
.figures dt::before, .legend span::before {
  content: ""; display: inline-block; margin-right: 0.4em; border: 0.33em solid var(--fill); border-radius: 2px;
}
.facts { display: flex; flex-wrap: wrap; gap: 0.5rem 2.5rem; padding: 0.875rem 1.5rem; border-top: 1px solid var(--rule); }
.facts div { min-width: 0; }

.panels { display: flex; flex-wrap: wrap; align-items: flex-start; gap: 1rem; }
.panels > * { flex: 1 1 32rem; min-width: 0; }
.scroll { overflow-x: auto; }
.card.scroll { padding: 0.75rem 1.25rem; }
table { width: 100%; border-collapse: collapse; font-size: 0.875rem; font-variant-numeric: tabular-nums; }
caption { text-align: left; font-weight: 600; padding: 0.125rem 0 0.25rem; }
th, td { padding: 0.3rem 0 0.3rem 1rem; text-align: left; vertical-align: baseline; }
tr > :first-child { padding-left: 0; }
thead th { color: var(--soft); font-weight: 400; font-size: 0.8125rem; white-space: nowrap; }
tbody tr, tfoot tr { border-top: 1px solid var(--rule); }
tbody th, tfoot { font-weight: 600; }
tfoot tr { border-top: 1px solid var(--ink); }
.number { text-align: right; white-space: nowrap; }
.flag { color: var(--tone); font-weight: 600; }
.chart { width: 34%; min-width: 4.5rem; vertical-align: middle; }
.bar { display: block; width: 100%; height: 0.8rem; border-radius: 2px; }
.bar rect { fill: var(--fill); }
.legend { display: flex; flex-wrap: wrap; gap: 0.25rem 1.25rem; }

.filters { display: flex; flex-wrap: wrap; align-items: end; gap: 0.5rem 0.75rem; }
.filters label { display: grid; gap: 0.125rem; color: var(--soft); font-size: 0.8125rem; }
.filters label:first-child { flex: 1 1 16rem; }
input, select, button {
  min-width: 0; height: 2.375rem; padding: 0 0.75rem; border: 1px solid #8b918a; border-radius: 0.375rem;
  background: var(--card); color: var(--ink); font: inherit; font-size: 0.9375rem;
}
select { max-width: 11rem; }
button, summary { cursor: pointer; }
#matches:not(:empty) { margin-top: 0.5rem; font-weight: 600; }

.rule { margin-top: 0.5rem; border-left: 4px solid var(--fill); }
.rule > summary { display: flex; align-items: baseline; gap: 1rem; padding: 0.75rem 1.25rem; list-style: none; }
.rule > summary::-webkit-details-marker { display: none; }
.rule > summary::after {
  content: ""; flex: none; width: 0.5rem; height: 0.5rem; border: solid var(--soft); border-width: 0 2px 2px 0; rotate: -45deg;
}
.rule[open] > summary::after { rotate: 45deg; }
.count { flex: none; min-width: 2rem; font-size: 1.125rem; font-weight: 700; color: var(--tone); }
.title { flex: 1; min-width: 0; font-weight: 600; }
.title small { display: block; font-size: 0.8125rem; font-weight: 400; color: var(--soft); }
.finding { display: grid; grid-template-columns: 9rem minmax(0, 1fr); gap: 0.5rem 1rem; padding: 0.75rem 1.25rem; border-top: 1px solid var(--rule); }
.finding:target { outline: 2px solid var(--link); outline-offset: -2px; }
.place b, .place span { display: block; }
.place span { font-size: 0.8125rem; color: var(--soft); }
.evidence { display: grid; grid-template-columns: minmax(0, 1fr); gap: 0.5rem; align-content: start; }
pre { padding: 0.4rem 0.625rem; border-radius: 0.25rem; background: var(--well); white-space: break-spaces; word-break: break-all; }
mark { background: var(--mark); color: var(--ink); font-weight: 700; border-bottom: 2px solid var(--tone); padding: 0.1em 0; }
mark:empty { padding: 0.1em 0.5em; }
.values { display: flex; flex-wrap: wrap; gap: 0.125rem 1.5rem; font-size: 0.875rem; }
.values div { min-width: 0; }
.values dt, .values dd { display: inline; }
.values dt { color: var(--soft); }
.values code { font-weight: 600; white-space: pre-wrap; }
.balance { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(15rem, 100%), 1fr)); gap: 0.5rem 2rem; padding: 0.625rem 1rem; border: 1px solid var(--rule); border-radius: 0.375rem; }
.balance > div { overflow-x: auto; display: flex; flex-direction: column; justify-content: space-between; min-width: 0; }
.total, .gap { display: flex; justify-content: space-between; gap: 1rem; padding-top: 0.3rem; font-size: 0.875rem; font-weight: 600; }
.total span, .gap span, .reason { min-width: 0; overflow-wrap: anywhere; }
.total { border-top: 1px solid var(--ink); }
.evidence > .gap { justify-content: flex-end; padding: 0 1rem; color: var(--tone); }
.more > summary, .rule > .note { margin: 0; padding: 0.625rem 1.25rem; border-top: 1px solid var(--rule); font-size: 0.875rem; }
.more > summary { color: var(--link); }
.list { padding: 0.75rem 1.25rem 0.75rem 2.25rem; }
.list li + li { margin-top: 0.25rem; }
.stack > * + * { margin-top: 0.75rem; }
.reason > p { padding: 0.75rem 1.25rem 0; font-weight: 600; }
.reason .list { padding-top: 0.375rem; font-size: 0.875rem; }
.files { display: flex; flex-wrap: wrap; gap: 0.25rem 1.5rem; }
footer { margin-top: 2.5rem; padding-top: 1rem; border-top: 1px solid var(--rule); color: var(--soft); font-size: 0.8125rem; }
.on-paper { display: none; }

@media screen {
  .more .finding { content-visibility: auto; contain-intrinsic-size: auto 7rem; }
}
@media screen and (max-width: 40rem) {
  body { padding: 0 0.75rem 2rem; }
  h1 { font-size: 1.875rem; }
  .masthead nav { margin-left: 0; flex-basis: 100%; }
  .headline, .facts, .card.scroll, .rule > summary, .finding { padding-inline: 0.875rem; }
  .figures, .facts { column-gap: 1.25rem; }
  .finding { grid-template-columns: minmax(0, 1fr); }
  .place b, .place span { display: inline; margin-right: 0.5rem; }
  .count { min-width: 0; }
  th, td { padding-left: 0.5rem; }
  table, thead th { font-size: 0.75rem; }
  .figures dd { font-size: 1.375rem; }
  .filters label:first-child { flex-basis: 100%; }
  .panels tr { display: flex; flex-wrap: wrap; align-items: center; }
  .panels thead th:nth-child(-n + 2) { position: absolute; width: 1px; clip-path: inset(50%); }
  .panels tr > :first-child { flex: 0 0 20%; }
  .panels .chart { flex: 0 0 80%; }
  .panels .number { flex: 1 1 0; padding: 0 0 0.3rem 0.25rem; }
  .panels thead .number { white-space: normal; align-self: end; }
}
@page { margin: 14mm; }
@media print {
  :root { --paper: #fff; color-scheme: light; font-size: 12px; }
  body { padding: 0; max-width: none; }
  nav, .filters, #matches:empty, .rule > summary::after, .on-screen { display: none !important; }
  .on-paper { display: inline; }
  a { color: inherit; text-decoration: none; }
  .scroll { overflow: visible; }
  .rule::details-content { content-visibility: visible; }
  .finding, tr, .verdict, .reason { break-inside: avoid; }
  h2, h3, :is(h2, h3) + .note, summary { break-after: avoid; }
  .more > summary { list-style: none; color: var(--soft); }
  .more[open] > summary { display: none; }
  pre, mark { print-color-adjust: exact; }
}
`;
