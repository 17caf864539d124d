import {
  type AnyResult,
  CELL_WORDS,
  cellMeasure,
  cellsOf,
  dimensionOf,
  elementId,
  encodeText,
  labelName,
  type OutputFile,
  solutionByElement,
  type WriteContext,
} from "monomesh/core";
import { centroid } from "../shared/arrays.ts";

/** Keeps each string small, however large the mesh. */
const ROWS_PER_CHUNK = 2000;

/**
 * Quotes as in RFC 4180. A spreadsheet would run what starts like a formula, even in quotes, so that gets an
 * apostrophe. A negative whole number is no formula: it is the name of a region with such a tag.
 */
export function textCell(text: string): string {
  const inert = /^(\s*[=+\-@]|[\t\r])/.test(text) && !/^-\d+$/.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]|^\s|\s$/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

function* chunksOf(result: AnyResult): Generator<Uint8Array> {
  const { mesh, margins, analysis } = result;
  const [dimension, cells] = [dimensionOf(mesh), cellsOf(mesh)];
  const solution = solutionByElement(result);
  const columns = [...Object.values(margins), ...(solution ? [solution] : [])];
  const headings = [
    ...["id", "region", ..."xyz".slice(0, dimension), CELL_WORDS[dimension].measure, "violates"],
    ...Object.keys(margins).map((id: string): string => `margin-${id}`),
    ...(solution ? ["solution"] : []),
  ];
  yield encodeText(`${headings.map(textCell).join(",")}\n`);
  const regions = mesh.regions.labels.map(labelName).map(textCell);
  const deciding = margins[analysis.condition];
  for (let start = 0; start < mesh.elements; start += ROWS_PER_CHUNK) {
    let rows = "";
    for (let element = start; element < Math.min(start + ROWS_PER_CHUNK, mesh.elements); element++) {
      rows += `${elementId(mesh, element)},${regions[mesh.regions.labelOf[element]]},`;
      for (let axis = 0; axis < dimension; axis++) rows += `${centroid(mesh.coords, cells, element, axis, dimension)},`;
      rows += `${cellMeasure(mesh, element)},`;
      rows += deciding[element] >= -analysis.tolerance ? "0" : "1";
      for (const values of columns) rows += `,${values[element]}`;
      rows += "\n";
    }
    yield encodeText(rows);
  }
}

/** A row for each element of the final mesh. */
export function csvReport(result: AnyResult, { name }: WriteContext): OutputFile[] {
  return [{ name, chunks: chunksOf(result) }];
}
