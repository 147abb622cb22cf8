import { FONT } from '../theme.js';

export const PAGE_STYLE = `
body { margin: 0; color: #222; background: #fff; font: 16px/1.55 ${FONT}; }
main { max-width: 920px; margin: 0 auto; padding: 24px 20px 60px; }
h1, h2, h3 { line-height: 1.25; margin: 1.5em 0 0.5em; break-after: avoid; }
h1 { margin-top: 0.4em; }
h2 { border-bottom: 1px solid #ddd; padding-bottom: 0.2em; }
a { color: #0072b2; }
img { max-width: 100%; }
blockquote { margin: 1em 0; padding-left: 1em; border-left: 4px solid #ddd; color: #444; }
code, pre { font: 13.5px/1.45 ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace; }
code { background: #f3f4f6; padding: 1px 3px; border-radius: 3px; }
pre { white-space: pre-wrap; overflow-wrap: anywhere; }
pre:has(code) { background: #f3f4f6; padding: 10px 14px; border-radius: 4px; break-inside: avoid; }
pre code { padding: 0; }
pre.stderr { background: #fdf6ec; padding: 8px 14px; }
pre.error { background: #fdeceb; border-left: 4px solid #b3261e; padding: 8px 14px; }
math { font-size: 1.05em; }
math[display='block'] { margin: 1em 0; overflow-x: auto; overflow-y: hidden; }
mtd { padding: 0.2em 0.25em; }
.tml-left { text-align: left; text-align: -webkit-left; }
.tml-right { text-align: right; text-align: -webkit-right; }
table { border-collapse: collapse; margin: 0.6em 0; font-size: 14px; border-block: 1.5px solid #444; }
th, td { padding: 3px 10px; vertical-align: top; font-variant-numeric: tabular-nums; }
table:has(th:nth-child(7)) :is(th, td) { padding-inline: 7px; }
th { border-bottom: 1px solid #444; vertical-align: bottom; }
th:not([align]) { text-align: left; }
tbody tr:nth-child(even) { background: #f7f8f9; }
tr, figure, .bmzdp p { break-inside: avoid; }
.bmzdp { font-size: 15px; }
.bmzdp p { margin: 0.5em 0; }
figure + .bmzdp { break-before: avoid; }
.title { break-after: avoid; }
figure { margin: 1em 0 0.3em; overflow-x: auto; }
figure > svg, .still > svg { max-width: 100%; height: auto; }
@media screen and (min-width: 700px) { .drawn .still { display: none; } }
@media print, (max-width: 699.9px) { .still ~ .live { display: none; } }
article { font-size: 15px; line-height: 1.45; overflow-wrap: break-word; }
article h1 { font-size: 1.7em; }
article h3 { margin: 0.9em 0 0.2em; }
article p { margin: 0.4em 0; }
article svg { width: 100%; max-height: 1200px; }
article figure { margin: 0.8em 0 0.3em; }
article td:not([style*='nowrap']) { overflow-wrap: anywhere; min-width: 6em; }
article nav { margin-top: 1.5em; }
.answer { font-weight: bold; }
.note, figcaption, article .warning { font-size: 0.9em; }
.figures { display: flex; flex-wrap: wrap; gap: 0 2%; break-inside: avoid; }
.figures > figure { flex: 1 1 300px; min-width: 0; }
.figures .plot, .captioned table { margin: 0.2em 0; }
@page { margin: 15mm 16mm; }
@media print {
  body, .bmzdp { font-size: 10pt; }
  article { font-size: 9.5pt; line-height: 1.25; }
  article nav { break-before: page; }
  article svg { max-height: 215mm; }
  article :is(th, td) { padding-block: 1px; }
  article .warning { padding-block: 2px !important; margin: 3px 0 !important; }
  main { max-width: none; padding: 0; }
  table, code, pre { font-size: 8pt; }
  th, td { padding: 2px 7px; }
  table:has(th:nth-child(7)) :is(th, td) { padding-inline: 4px; }
  .table { break-inside: avoid; }
  figure, .table { overflow: visible !important; }
  .still > svg { max-height: 235mm; }
}`;

export const PAGE_NUMBERS = `@page { @bottom-center { content: 'Page ' counter(page) ' of ' counter(pages); font: 8pt ${FONT}; } }`;
