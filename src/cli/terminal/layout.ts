import { grouped } from "../../base/numbers.ts";
import type { Fact } from "../../result/account.ts";
import { printable } from "./terminal.ts";

export type Section = readonly [title: string, lines: readonly string[]];

/** With the indent, a line has at most 110 characters, as in the help. */
const WIDTH = 108;
const LABEL_WIDTH = 10;

/** Aligns the first columns, of words, to the left and the others to the right. */
export function table(rows: readonly (readonly string[])[], wordColumns: number = 1): string[] {
  const widths = rows[0].map((_: string, column: number): number =>
    Math.max(...rows.map((row: readonly string[]): number => row[column].length)),
  );
  const pad = (cell: string, column: number): string =>
    column < wordColumns ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  return rows.map((row: readonly string[]): string => row.map(pad).join("   ").trimEnd());
}

/** Breaks a paragraph into lines between its words. */
export function wrapped(text: string, width: number = WIDTH): string[] {
  const lines: string[] = [];
  for (const word of text.split(" ")) {
    const last = lines.length - 1;
    if (last >= 0 && lines[last].length + word.length < width) lines[last] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}

export function paragraphs(texts: readonly string[]): string[] {
  return texts.flatMap((text: string): string[] => wrapped(text));
}

/** Each text beside its label. One that is empty is left out. */
export function labelled(facts: readonly Fact[]): string[] {
  return facts.flatMap(([label, text]: Fact): string[] =>
    (text === "" ? [] : text.split("\n").flatMap((part: string): string[] => wrapped(part, WIDTH - LABEL_WIDTH))).map(
      (line: string, place: number): string => (place === 0 ? `${label}:` : "").padEnd(LABEL_WIDTH) + line,
    ),
  );
}

export function andMore(items: readonly unknown[], listed: number): string[] {
  return items.length > listed ? [`... and ${grouped(items.length - listed)} more, which --json lists.`] : [];
}

/** Those with lines, indented under their titles. The first title is the verdict, which `emphasise` marks. */
export function printSections(sections: readonly Section[], emphasise?: (title: string) => string): string {
  return sections
    .filter(([, lines]: Section, place: number): boolean => place === 0 || lines.length > 0)
    .map(([title, lines]: Section, place: number): string => {
      const heading = place === 0 && emphasise ? emphasise(printable(title)) : printable(title);
      return `${[heading, ...lines.map(printable)].join("\n  ")}\n`;
    })
    .join("\n");
}
