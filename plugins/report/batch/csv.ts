import { type AnyJsonResult, type Batch, type BatchEntry, describeTensor } from "monomesh/core";
import { textCell } from "../csv.ts";

type Cell = string | number | null | undefined;

/** By heading. */
function cellsOf({ verdict, input = {}, scheme, mesh, analysis }: AnyJsonResult): Record<string, Cell> {
  const { condition, conditions, angles, timeStep } = analysis;
  const { violations, elementShare, areaShare, worstMargin } = conditions[condition];
  const counts = Object.keys(conditions).map((id: string): [string, number] => [
    `violations-${id}`,
    conditions[id].violations,
  ]);
  return {
    verdict,
    tensor: input.diffusion === undefined ? "" : describeTensor(input),
    scheme,
    condition,
    dimension: mesh.dimension,
    vertices: mesh.vertices,
    elements: mesh.elements,
    violations,
    elementShare,
    areaShare,
    worstMargin,
    minAngle: angles.min,
    maxAngle: angles.max,
    ...(timeStep && { smallestStep: timeStep.smallest, largestStep: timeStep.largest }),
    ...Object.fromEntries(counts),
  };
}

/** A row for each mesh, with numbers in full precision. */
export function batchCsv({ results }: Batch): string {
  const rows = results.map(
    (entry: BatchEntry): Record<string, Cell> => ({
      file: entry.input?.file,
      ...("error" in entry ? { verdict: "error", error: entry.error.message } : cellsOf(entry)),
    }),
  );
  const keys = new Set(rows.flatMap(Object.keys));
  keys.delete("error");
  const headings = [...keys, "error"];
  const text = (cell: Cell): string => (typeof cell === "number" ? String(cell) : textCell(cell ?? ""));
  const lines = rows.map((row: Record<string, Cell>): Cell[] => headings.map((heading: string): Cell => row[heading]));
  return [headings, ...lines].map((cells: Cell[]): string => `${cells.map(text).join(",")}\n`).join("");
}
