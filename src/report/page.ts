import { Html, markup, type Content } from './html.js';
import { STYLE } from './style.js';

/** A page in two parts, so that its content can be streamed between them. */
export function pageFrame(
  title: string,
  subtitle: string,
  head: Content = '',
): [start: string, end: string] {
  const start = markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${title}</title>
<style>${new Html(STYLE)}</style>${head}
</head>
<body>
<header><div><h1>moltree</h1><p>${subtitle}</p></div></header>
<main>
`;
  return [start.markup, '\n</main>\n</body>\n</html>\n'];
}
