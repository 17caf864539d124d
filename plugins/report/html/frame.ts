// What the page of one mesh and the page of many share.

import type { Fact } from "monomesh/core";
import { type Content, html, type Markup, trusted } from "./markup.ts";
import { pageStyle } from "./page.generated.ts";

/** The browser itself then refuses any request. */
const POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:";

export function pageOf(title: string, body: Content): string {
  return html`<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<title>${title} – monomesh</title><link rel="icon" href="data:,">
<style>${trusted(pageStyle)}</style></head>
<body>${body}</body></html>
`.source;
}

export function list(title: string, items: readonly Content[]): Content {
  return (
    items.length > 0 && html`<h3>${title}</h3><ul>${items.map((item: Content): Markup => html`<li>${item}</li>`)}</ul>`
  );
}

export function factList(facts: readonly Fact[]): Markup {
  return html`<p class="facts">${facts.map(([label, text]: Fact): Markup => html`<span><b>${label}</b> ${text}</span> `)}</p>`;
}
