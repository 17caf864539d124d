import {
  elementId,
  encodeText,
  labelName,
  type OutputFile,
  type Reporter,
  type Result,
  solutionByElement,
  triangleArea,
  type WriteContext,
} from "monomesh/core";

/** Keeps each string small, however large the mesh. */
const ROWS_PER_CHUNK = 2000;

/**
 * Quotes as in RFC 4180. A spreadsheet would run what starts like a formula, even in quotes, so that gets an
 * apostrophe. A negative whole number is no formula: it is the name of a region with such a tag.
 */
function textCell(text: string): string {
  const inert = /^(\s*[=+\-@]|[\t\r])/.test(text) && !/^-\d+$/.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]|^\s|\s$/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

function centroid({ coords, triangles }: Result["mesh"], element: number, axis: number): number {
  const first = coords[2 * triangles[3 * element] + axis];
  const second = coords[2 * triangles[3 * element + 1] + axis];
  const third = coords[2 * triangles[3 * element + 2] + axis];
  return first + (second - first + (third - first)) / 3;
}

function* chunksOf(result: Result): Generator<Uint8Array> {
  const { mesh, margins, analysis } = result;
  const solution = solutionByElement(result);
  const columns = [...Object.values(margins), ...(solution ? [solution] : [])];
  const headings = [
    ...["id", "region", "x", "y", "area", "violates"],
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
      rows += `${centroid(mesh, element, 0)},${centroid(mesh, element, 1)},${triangleArea(mesh, element)},`;
      rows += deciding[element] >= -analysis.tolerance ? "0" : "1";
      for (const values of columns) rows += `,${values[element]}`;
      rows += "\n";
    }
    yield encodeText(rows);
  }
}

/** A row for each element of the final mesh. */
export const CSV_REPORTER: Reporter = {
  id: "csv",
  endings: [".csv"],
  report: (result: Result, { name }: WriteContext): OutputFile[] => [{ name, chunks: chunksOf(result) }],
};
