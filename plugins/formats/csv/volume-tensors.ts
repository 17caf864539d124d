// Columns that together make a tensor in a volume.

import { numbersOf, refuse, requireOneUnit, type SampleField, type Table, withFault } from "./table.ts";
import { isTensorStem, tensorName, turnsAxes } from "./tensors.ts";
import type { Column } from "./titles.ts";

/** The endings of the titles of xx, yy and zz, and the letters of the axes in those of the mixed components. */
const SPELLINGS = [
  { diagonal: ["xx", "yy", "zz"], axes: "xyz" },
  { diagonal: ["11", "22", "33"], axes: "123" },
  { diagonal: ["x", "y", "z"], axes: "xyz" },
  { diagonal: ["h", "h", "v"], axes: "" },
];

/** As `tensorFields`. A tensor's fault is kept until it is wanted, since the table may be meant for a plane. */
export function volumeTensorFields(
  table: Table,
  columns: readonly Column[],
  headerLine: number,
): { fields: SampleField[]; taken: Set<string> } {
  const byQuantity = new Map(columns.map((column: Column): [string, Column] => [column.quantity, column]));
  const fields: SampleField[] = [];
  const taken = new Set<string>();
  const stems = new Set<string>();
  for (const { diagonal, axes } of SPELLINGS) {
    const isPlain = diagonal[0] === "xx";
    for (const { quantity, name } of columns) {
      const stem = quantity.slice(0, -diagonal[0].length);
      if (!quantity.endsWith(diagonal[0]) || stems.has(stem) || !(isPlain || isTensorStem(stem, columns))) continue;
      const entry = (row: number, column: number): Column | undefined => {
        if (row === column) return byQuantity.get(stem + diagonal[row]);
        if (axes === "") return undefined;
        return byQuantity.get(stem + axes[row] + axes[column]) ?? byQuantity.get(stem + axes[column] + axes[row]);
      };
      const entries = Array.from({ length: 9 }, (_: unknown, at: number): Column | undefined =>
        entry(Math.floor(at / 3), at % 3),
      );
      const own = [...new Set(entries.flatMap((column?: Column): Column | [] => column ?? []))];
      if (!isPlain && own.length < 2) continue;
      stems.add(stem);
      if (isPlain) for (const { key } of own) taken.add(key);
      const shape = {
        name: tensorName(stem, columns, fields),
        on: "vertices",
        components: 9,
        isTensor: true,
        columns: own.map((column: Column): string => column.name),
      } as const;
      fields.push(
        withFault(shape, table, (): Float64Array => {
          const lacking = diagonal.find((ending: string): boolean => !byQuantity.has(stem + ending));
          if (lacking)
            refuse(`there is a column "${name}", but no "${stem}${lacking}", which a volume needs`, headerLine);
          const angle = own.length <= 3 ? columns.find(turnsAxes) : undefined;
          if (angle)
            refuse(
              `"${angle.name}" cannot turn a tensor in a volume; give its six components, or remove that column`,
              headerLine,
            );
          requireOneUnit(own, headerLine);
          const parts = entries.map((column?: Column): Float64Array | undefined => column && numbersOf(table, column));
          return new Float64Array(9 * table.rows.length).map(
            (_: number, at: number): number => parts[at % 9]?.[Math.floor(at / 9)] ?? 0,
          );
        }),
      );
    }
  }
  return { fields, taken };
}
