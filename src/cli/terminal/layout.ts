/** Aligns the first column to the left and the others to the right. */
export function table(rows: readonly (readonly string[])[]): string[] {
  const widths = rows[0].map((_: string, column: number): number =>
    Math.max(...rows.map((row: readonly string[]): number => row[column].length)),
  );
  const pad = (cell: string, column: number): string =>
    column === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[column]);
  return rows.map((row: readonly string[]): string => row.map(pad).join("   "));
}

/** Breaks a paragraph into lines between its words. */
export function wrapped(text: string, width: number = 96): string[] {
  const lines: string[] = [];
  for (const word of text.split(" ")) {
    const last = lines.length - 1;
    if (last >= 0 && lines[last].length + word.length < width) lines[last] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}
