// Formats 2.0 to 2.2. Each element names its physical group, and is listed once for each group that it is in.

import { ENTRY_LIMIT } from "monomesh/core";
import { checkCellsAhead } from "./count-ahead.ts";
import { SIMPLICES } from "./element-types.ts";
import type { MshSource } from "./source.ts";

/** $Nodes, or $ParametricNodes, in which each node also gives its place on a geometric entity. */
export function readNodes2(source: MshSource, parametric: boolean): void {
  const { scanner } = source;
  const count = scanner.count("nodes", 8, ENTRY_LIMIT);
  checkCellsAhead(source, count);
  source.collector.reserveNodes(count);
  source.startData();
  for (let node = 0; node < count; node++) {
    const id = source.size("a node's tag");
    const start = scanner.valueStart;
    source.readNode(id, 0);
    if (parametric) skipParameters(source);
    if (source.binary === undefined && !scanner.atLineEnd()) {
      scanner.valueStart = start;
      throw scanner.error(`node ${id} does not have exactly three coordinates on its line`);
    }
  }
}

function skipParameters(source: MshSource): void {
  const dimension = source.int("an entity's dimension");
  source.int("an entity's tag");
  const parameters = dimension === 1 || dimension === 2 ? dimension : 0;
  for (let index = 0; index < parameters; index++) source.double("a parametric coordinate");
}

export function readElements2(source: MshSource): void {
  const count = source.scanner.count("elements", 8, ENTRY_LIMIT);
  source.collector.reserveTriangles(count);
  source.collector.reserveTetrahedra(count);
  source.startData();
  if (source.binary === undefined) readTextElements(source, count);
  else readBinaryElements(source, count);
}

function readTextElements(source: MshSource, count: number): void {
  for (let element = 0; element < count; element++) {
    if (readPlainElement(source)) continue;
    const id = source.size("an element's tag");
    const type = source.int("an element's type");
    readTagsAndNodes(source, id, type, source.count("tags", 1));
  }
}

/** Reads an element that fills a line of plain integers, as nearly all do. Any other stays unread. */
function readPlainElement(source: MshSource): boolean {
  const { scanner, row } = source;
  const start = scanner.position;
  const length = source.readRow();
  const simplex = length > 3 ? SIMPLICES[row[1]] : undefined;
  const tags = row[2];
  if (simplex === undefined || length !== 3 + tags + simplex.nodes) {
    scanner.position = start;
    return false;
  }
  source.addRow(simplex, 3 + tags, source.tagLabel(simplex.dimension, tags > 0 ? row[3] : 0));
  return true;
}

/** Binary elements come in runs that share a type and a number of tags. */
function readBinaryElements(source: MshSource, count: number): void {
  for (let left = count; left > 0; ) {
    const type = source.int("an element's type");
    const run = source.count("elements", 2);
    if (run > left) throw source.scanner.error(`there are more elements than the ${count} announced`);
    const tags = source.count("tags", 1);
    for (let element = 0; element < run; element++)
      readTagsAndNodes(source, source.size("an element's tag"), type, tags);
    left -= run;
  }
}

/** The first tag is the physical group; the others give the geometric entity and the partitions. */
function readTagsAndNodes(source: MshSource, id: number, type: number, tags: number): void {
  const simplex = source.simplex(type, id);
  const physical = tags > 0 ? source.int("an element's physical tag") : 0;
  for (let index = 1; index < tags; index++) source.int("one of an element's tags");
  source.readElement(simplex, id, source.tagLabel(simplex.dimension, physical));
}
