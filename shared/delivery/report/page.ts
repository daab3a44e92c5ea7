import { type Content, Html, html } from "./html.ts";
import { HATCH_DEFINITIONS, STYLESHEET } from "./style.ts";

/** One self-contained file. It has no scripts, and its policy forbids the browser to run or fetch anything. */
export function page(title: string, ...body: Content[]): string {
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${title}</title>
<style>${new Html(STYLESHEET)}</style>
</head>
<body>
<svg class="definitions" width="0" height="0" aria-hidden="true"><defs>${new Html(HATCH_DEFINITIONS)}</defs></svg>
<main>${body}</main>
</body>
</html>
`.markup;
}

/** A finished page, of any release, with a warning above all else. */
export function withBanner(finished: string, warning: string): string {
  const banner = html`<p class="verdict caution" id="banner"><b>△ Out of date</b><span>${warning}</span></p>`;
  return finished.replace("<main>", (tag) => tag + banner.markup);
}
