import type { BatchAccount, Fact } from "monomesh/core";

/** Escapes what CommonMark and GitHub's tables, formulas and links would act on, and keeps to one line. */
function plain(text: string): string {
  return text.replace(/[\\`*_[\]<>|&~$#@]|:(?=\S)/g, "\\$&").replace(/\s+/g, " ");
}

/** At the start of a list's item, these would open another list. */
function item(text: string): string {
  return `- ${plain(text)
    .trimStart()
    .replace(/^(\d*)([-+.)])/, "$1\\$2")}`;
}

export function markdownOf(account: BatchAccount): string {
  const { headline, subject, headings, wordColumns, rows, errors, warnings, notes } = account;
  const row = (cells: readonly string[]): string => `| ${cells.map(plain).join(" | ")} |`;
  const rule = headings.map((_: string, column: number): string => (column < wordColumns ? "---" : "--:"));
  const list = (title: string, items: readonly string[]): string[] =>
    items.length > 0 ? [`${title}:`, "", ...items.map(item)] : [];
  const blocks = [
    [`**${plain(headline)}**`],
    subject.map(([label, text]: Fact): string => `- ${label}: ${plain(text)}`),
    [row(headings), `|${rule.join("|")}|`, ...rows.map(row)],
    list("Errors", errors),
    list("Warnings", warnings),
    list("Notes", notes),
  ];
  return blocks
    .filter((lines: string[]): boolean => lines.length > 0)
    .map((lines: string[]): string => `${lines.join("\n")}\n`)
    .join("\n");
}
