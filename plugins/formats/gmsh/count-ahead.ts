// Nodes come before elements and take long to read. Where they are many, the cells are counted first.

import { ELEMENT_LIMIT } from "monomesh/core";
import { SIMPLICES } from "./element-types.ts";
import type { MshSource } from "./source.ts";

/** A planar mesh has fewer than two triangles a node, and a usual volume mesh fewer than this many tetrahedra. */
const CELLS_A_NODE = 7;

/** Refuses a file with too many triangles or tetrahedra. */
export function checkCellsAhead(source: MshSource, nodes: number): void {
  if (CELLS_A_NODE * nodes <= ELEMENT_LIMIT) return;
  const count = source.version < 4 ? countVersion2 : countVersion4;
  const counts = [0, 0, 0, 0];
  source.scanner.lookAhead("$Elements", (): void => count(source, counts));
  for (const dimension of [3, 2] as const) {
    if (counts[dimension] > ELEMENT_LIMIT) throw source.collector.tooManyCells(dimension);
  }
}

/** Both count by dimension, and stop past the limit, and at an element that cannot be read. */
function countVersion2(source: MshSource, counts: number[]): void {
  const { scanner, binary } = source;
  let left = scanner.integer("the number of elements");
  let most = 0;
  source.startData();
  while (most <= ELEMENT_LIMIT && most + left > ELEMENT_LIMIT) {
    if (binary === undefined) scanner.integer("an element's tag");
    const simplex = SIMPLICES[source.int("an element's type")];
    if (simplex === undefined) break;
    const run = binary === undefined ? 1 : source.count("elements", 2);
    if (binary === undefined) scanner.skipLine();
    else binary.skip(4 * run * (1 + source.count("tags", 1) + simplex.nodes), "elements");
    counts[simplex.dimension] += run;
    most = Math.max(counts[2], counts[3]);
    left -= run;
  }
}

function countVersion4(source: MshSource, counts: number[]): void {
  const { scanner, binary } = source;
  source.startData();
  const blocks = source.count("blocks", 4);
  if (source.size("the number of elements") <= ELEMENT_LIMIT) return;
  if (source.version === 4.1) for (const tag of ["the lowest tag", "the highest tag"]) source.size(tag);
  for (let block = 0; block < blocks; block++) {
    source.int("a block of elements");
    source.int("the entity of a block");
    const simplex = SIMPLICES[source.int("the kind of a block")];
    if (simplex === undefined) break;
    const count = source.count("elements", 2);
    counts[simplex.dimension] += count;
    if (Math.max(counts[2], counts[3]) > ELEMENT_LIMIT) break;
    if (binary !== undefined) binary.skip(source.sizeBytes * count * (1 + simplex.nodes), "elements");
    else for (let element = 0; element < count && !scanner.atEnd(); element++) scanner.skipLine();
  }
}
