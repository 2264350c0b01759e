/** The one style sheet of reports and of the server's page. It loads nothing. */
export const STYLE = `
:root { --ink: #1b2530; --soft: #566270; --line: #dde2e7; --paper: #fff; --ground: #f4f6f8; --accent: #0b5f6b; }
* { box-sizing: border-box; }
body { margin: 0; background: var(--ground); color: var(--ink); font: 15px/1.5 system-ui, -apple-system, "Segoe UI", sans-serif; }
body > header { background: #10303a; color: #fff; }
body > header > div, main { max-width: 1240px; margin: 0 auto; padding: 18px 24px; }
body > header > div { display: flex; flex-wrap: wrap; gap: 2px 16px; align-items: baseline; padding-block: 14px; }
body > header p { color: #b6d0d6; overflow-wrap: anywhere; }
body > header a { color: inherit; text-decoration: none; }
h1 { margin: 0; font-size: 21px; letter-spacing: -0.02em; }
h2 { margin: 0; font-size: 13px; font-weight: 600; color: var(--soft); overflow-wrap: anywhere; }
h3 { margin: 0; font-size: 15px; overflow-wrap: anywhere; }
p, figure, ul, dl, dd { margin: 0; }
ul { padding: 0; list-style: none; }
a { color: var(--accent); }
code { font: 13px/1.4 ui-monospace, "SF Mono", Menlo, Consolas, monospace; overflow-wrap: anywhere; }
section { margin-bottom: 32px; }
.card { background: var(--paper); border: 1px solid var(--line); border-radius: 10px; padding: 14px 16px; min-width: 0; }
.summary { display: flex; flex-wrap: wrap; gap: 12px 36px; align-items: center; }
.summary > .structure { flex: 0 0 300px; }
.summary > div { flex: 1 1 240px; display: grid; gap: 5px; justify-items: start; min-width: 0; }
.summary code { font-size: 15px; }
.figure { font-size: 34px; font-weight: 650; line-height: 1.1; letter-spacing: -0.02em; overflow-wrap: anywhere; }
.soft { color: var(--soft); }
.status { padding: 2px 10px; border-radius: 12px; background: #e1f3e8; color: #14562f; font-size: 13px; }
.status.unsure, .warning { background: #fdf1d6; color: #684600; }
.warning, .error { padding: 8px 12px; border-radius: 8px; font-size: 14px; overflow-wrap: anywhere; }
.error { background: #fde7e4; color: #8c1d10; border: 1px solid #f3bdb5; }
.bar { display: flex; flex-wrap: wrap; gap: 8px 24px; justify-content: space-between; margin: 16px 2px 10px; font-size: 14px; }
.legend { display: flex; gap: 18px; color: var(--soft); }
.icon { width: 16px; height: 16px; vertical-align: -3px; flex: none; }
.grid { display: grid; gap: 14px; grid-template-columns: repeat(auto-fill, minmax(min(100%, 480px), 1fr)); }
.grid.plots { grid-template-columns: repeat(auto-fill, minmax(min(100%, 340px), 1fr)); margin-top: 14px; }
.neighbour { display: flex; flex-direction: column; gap: 8px; }
.neighbour > header { display: flex; gap: 10px; align-items: baseline; }
.neighbour h3 { flex: 1; }
.rank { color: var(--soft); font-variant-numeric: tabular-nums; }
.distance { padding: 1px 10px; border-radius: 12px; background: #e2f0f2; color: var(--accent); font-size: 13px; font-weight: 600; }
.pair { display: grid; grid-template-columns: 1fr 1fr; gap: 8px; max-width: 900px; }
.pair figcaption { text-align: center; font-size: 12px; color: var(--soft); }
.pair a { display: block; border-radius: 8px; }
.pair a:hover { background: #f0f7f8; }
.structure, .plot { display: block; width: 100%; }
.structure text { text-anchor: middle; font-size: 11px; font-weight: 600; fill: var(--ink); stroke: #fff; stroke-width: 3px; paint-order: stroke; }
.add { fill: #c4ecd6; stroke: #12804a; stroke-width: 1.3; }
.remove { fill: #fcd9d3; stroke: #c0301a; stroke-width: 1.3; stroke-dasharray: 3 2; }
.exchange { fill: #fde9a9; stroke: #9a6a00; stroke-width: 1.3; }
.edits { display: flex; flex-wrap: wrap; gap: 2px 16px; font-size: 14px; }
dl { display: flex; flex-wrap: wrap; gap: 4px 22px; padding-top: 8px; border-top: 1px solid var(--line); font-size: 13px; }
.neighbour > dl:first-of-type { margin-top: auto; }
dl:empty { display: none; }
dt { color: var(--soft); }
dt, dd { overflow-wrap: anywhere; }
dd { font-weight: 600; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums; }
th, td { padding: 6px 12px; text-align: right; border-bottom: 1px solid var(--line); }
th { color: var(--soft); font-size: 13px; }
tr > :first-child { text-align: left; }
tbody tr:last-child td { border: 0; }
.notes { display: grid; gap: 6px; margin-top: 12px; }
form.card { display: flex; flex-wrap: wrap; gap: 10px 12px; align-items: end; margin-bottom: 14px; }
label { display: grid; gap: 3px; font-size: 13px; color: var(--soft); }
label.wide { flex: 1 1 320px; }
input, select, button { height: 40px; padding: 0 12px; border: 1px solid #b9c3cd; border-radius: 8px; background: #fff; color: var(--ink); font: inherit; font-size: 15px; }
input[name=smiles] { width: 100%; font-family: ui-monospace, "SF Mono", Menlo, Consolas, monospace; }
input[name=k] { width: 84px; }
select { max-width: 240px; }
button { background: var(--accent); border-color: var(--accent); color: #fff; font-weight: 600; padding: 0 22px; cursor: pointer; }
:focus-visible { outline: 2px solid #2a9db0; outline-offset: 1px; }
#preview:not(:empty) { margin-bottom: 14px; }
#preview .structure { width: 300px; margin: 0 auto; }
#results > .error { margin-bottom: 14px; }
[aria-busy=true] { opacity: 0.5; transition: opacity 0.2s 0.1s; }
@media print { .card { break-inside: avoid; } }
`;
