import type { Batch, BatchAccount } from "monomesh/core";
import { factList, list, pageOf } from "../html/frame.ts";
import { html, type Markup } from "../html/markup.ts";
import { table } from "../html/tables.ts";

export function batchPage({ verdict }: Batch, account: BatchAccount): string {
  const { headline, subject, headings, wordColumns, rows, errors, warnings, notes } = account;
  const kind = (column: number): string | false => column < wordColumns && "words";
  const heading = (text: string, column: number): Markup => html`<th class="${kind(column)}">${text}</th>`;
  const row = ([file, outcome, ...cells]: readonly string[]): Markup =>
    html`<tr><th scope="row" class="words">${file}</th><td class="words ${outcome !== "PASS" && "bad"}">${outcome}</td>${cells.map(
      (text: string, place: number): Markup => html`<td class="${kind(place + 2)}">${text}</td>`,
    )}</tr>\n`;
  return pageOf(
    headline,
    html`<header class="${verdict}"><h1>${headline}</h1>${factList(subject)}</header>
<main><section>${table("Meshes", html`<tr>${headings.map(heading)}</tr>`, rows.map(row))}</section>
${list("Errors", errors)}${list("Warnings", warnings)}${list("Notes", notes)}</main>`,
  );
}
