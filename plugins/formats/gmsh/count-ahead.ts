// Nodes come before elements and take long to read. Where they are many, the triangles are counted first.

import { ELEMENT_LIMIT } from "monomesh/core";
import { SIMPLICES } from "./element-types.ts";
import type { MshSource } from "./source.ts";

/** Refuses a file with too many triangles. A planar mesh has fewer than two for each of its nodes. */
export function checkTrianglesAhead(source: MshSource, nodes: number): void {
  if (2 * nodes <= ELEMENT_LIMIT) return;
  const count = source.version < 4 ? countVersion2 : countVersion4;
  const triangles = source.scanner.lookAhead("$Elements", (): number => count(source)) ?? 0;
  if (triangles > ELEMENT_LIMIT) throw source.collector.tooManyTriangles();
}

/** Both counts stop past the limit, and at an element that cannot be read. */
function countVersion2(source: MshSource): number {
  const { scanner, binary } = source;
  let left = scanner.integer("the number of elements");
  let triangles = 0;
  source.startData();
  while (triangles <= ELEMENT_LIMIT && triangles + left > ELEMENT_LIMIT) {
    if (binary === undefined) scanner.integer("an element's tag");
    const simplex = SIMPLICES[source.int("an element's type")];
    if (simplex === undefined) break;
    const run = binary === undefined ? 1 : source.count("elements", 2);
    if (binary === undefined) scanner.skipLine();
    else binary.skip(4 * run * (1 + source.count("tags", 1) + simplex.nodes), "elements");
    if (simplex.dimension === 2) triangles += run;
    left -= run;
  }
  return triangles;
}

function countVersion4(source: MshSource): number {
  const { scanner, binary } = source;
  source.startData();
  const blocks = source.count("blocks", 4);
  if (source.size("the number of elements") <= ELEMENT_LIMIT) return 0;
  if (source.version === 4.1) for (const tag of ["the lowest tag", "the highest tag"]) source.size(tag);
  let triangles = 0;
  for (let block = 0; block < blocks; block++) {
    source.int("a block of elements");
    source.int("the entity of a block");
    const simplex = SIMPLICES[source.int("the kind of a block")];
    if (simplex === undefined) break;
    const count = source.count("elements", 2);
    if (simplex.dimension === 2) triangles += count;
    if (triangles > ELEMENT_LIMIT) break;
    if (binary !== undefined) binary.skip(source.sizeBytes * count * (1 + simplex.nodes), "elements");
    else for (let element = 0; element < count && !scanner.atEnd(); element++) scanner.skipLine();
  }
  return triangles;
}
