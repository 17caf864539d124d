// Formats 4.0 and 4.1. Nodes and elements come in blocks, one for each geometric entity, and entities have the groups.

import { ELEMENT_LIMIT, ENTRY_LIMIT } from "monomesh/core";
import { checkCellsAhead } from "./count-ahead.ts";
import { SIMPLICES, type Simplex } from "./element-types.ts";
import type { MshSource } from "./source.ts";

/** Physical tags, by `entityKey`. */
export type Entities = Map<string, readonly number[]>;

interface Block {
  readonly dimension: number;
  readonly entity: number;
  /** For nodes, whether they are parametric; for elements, their type. */
  readonly kind: number;
  readonly count: number;
}

function entityKey(dimension: number, tag: number): string {
  return `${dimension} ${tag}`;
}

/** $Entities, or $PartitionedEntities, whose entities are the parts of the others. */
export function readEntities(source: MshSource, entities: Entities, partitioned: boolean): void {
  source.startData();
  if (partitioned) {
    source.size("the number of partitions");
    const ghosts = source.count("ghost entities", 2);
    for (let index = 0; index < 2 * ghosts; index++) source.int("a ghost entity and its partition");
  }
  const counts = ["points", "curves", "surfaces", "volumes"].map((items: string): number =>
    source.count(items, 5, ELEMENT_LIMIT / 2),
  );
  for (const [dimension, count] of counts.entries()) {
    for (let index = 0; index < count; index++) {
      const tag = source.int("an entity's tag");
      const parentDimension = partitioned ? readParent(source) : dimension;
      skipBoundingBox(source, dimension === 0 && source.version === 4.1 ? 3 : 6);
      const physicalTags = readTags(source, "physical tags");
      if (dimension > 0) readTags(source, "bounding entities");
      // A cut between partitions repeats the tags of the entity that it runs through, which have another dimension.
      entities.set(entityKey(dimension, tag), parentDimension === dimension ? physicalTags : []);
    }
  }
}

/** Returns the parent's dimension. */
function readParent(source: MshSource): number {
  const dimension = source.int("a parent entity's dimension");
  source.int("a parent entity's tag");
  readTags(source, "partitions");
  return dimension;
}

/** As words, for the box of an empty entity may be written with numbers that overflow. */
function skipBoundingBox(source: MshSource, values: number): void {
  if (source.binary !== undefined) source.binary.skip(8 * values, "a bounding box");
  else for (let index = 0; index < values; index++) source.scanner.word("a bounding box");
}

function readTags(source: MshSource, items: string): number[] {
  const length = source.count(items, 1, ELEMENT_LIMIT);
  return Array.from({ length }, (): number => source.int(`one of the ${items}`));
}

export function readNodes4(source: MshSource): void {
  const { blocks, total } = readSectionHead(source, "nodes", 4);
  checkCellsAhead(source, total);
  source.collector.reserveNodes(total);
  for (const { dimension, kind, count } of readBlocks(source, "nodes", blocks, total)) {
    const parameters = kind === 0 ? 0 : dimension;
    if (source.version === 4.1) {
      const ids = new Float64Array(count);
      for (let node = 0; node < count; node++) ids[node] = source.size("a node's tag");
      for (let node = 0; node < count; node++) source.readNode(ids[node], parameters);
    } else {
      for (let node = 0; node < count; node++) source.readNode(source.size("a node's tag"), parameters);
    }
  }
}

/** Returns how many elements lie on entities that the file does not describe, and so have no group. */
export function readElements4(source: MshSource, entities: Entities): number {
  const { blocks, total } = readSectionHead(source, "elements", 2);
  source.collector.reserveTriangles(total);
  source.collector.reserveTetrahedra(total);
  let undescribed = 0;
  for (const { dimension, entity, kind, count } of readBlocks(source, "elements", blocks, total)) {
    if (count === 0) continue;
    if (SIMPLICES[kind]?.dimension === 2) {
      source.scanner.checkCount(source.collector.triangleCount + count, "triangles", 0, ELEMENT_LIMIT);
    }
    if (SIMPLICES[kind]?.dimension === 3) {
      source.scanner.checkCount(source.collector.tetrahedronCount + count, "tetrahedra", 0, ELEMENT_LIMIT);
    }
    const firstId = source.size("an element's tag");
    const simplex = source.simplex(kind, firstId);
    const physicalTags = entities.get(entityKey(dimension, entity));
    if (physicalTags === undefined) undescribed += count;
    const label = source.label(simplex.dimension, physicalTags ?? []);
    source.readElement(simplex, firstId, label);
    readElementRun(source, simplex, label, count - 1);
  }
  return undescribed;
}

function readElementRun(source: MshSource, simplex: Simplex, label: number, count: number): void {
  const { scanner } = source;
  for (let element = 0; element < count; element++) {
    const start = scanner.position;
    if (source.readRow() === 1 + simplex.nodes) source.addRow(simplex, 1, label);
    else {
      scanner.position = start;
      source.readElement(simplex, source.size("an element's tag"), label);
    }
  }
}

function readSectionHead(source: MshSource, items: string, values: number): { blocks: number; total: number } {
  source.startData();
  const blocks = source.count("blocks", 4);
  const total = source.count(items, values, ENTRY_LIMIT);
  if (source.version === 4.1) {
    source.size("the lowest tag");
    source.size("the highest tag");
  }
  return { blocks, total };
}

/** Reads the head of each block, and checks that the blocks add up. The caller reads each block's items. */
function* readBlocks(source: MshSource, items: string, blocks: number, total: number): Generator<Block> {
  let listed = 0;
  for (let block = 0; block < blocks; block++) {
    const first = source.int(`a block of ${items}`);
    const second = source.int("the entity of a block");
    const [dimension, entity] = source.version === 4.1 ? [first, second] : [second, first];
    if (dimension < 0 || dimension > 3) throw source.scanner.error(`a block of ${items} has dimension ${dimension}`);
    const kind = source.int("the kind of a block");
    const count = source.count(items, 2);
    listed += count;
    if (listed > total) throw source.scanner.error(`the blocks hold more ${items} than the ${total} announced`);
    yield { dimension, entity, kind, count };
  }
  if (listed < total) throw source.scanner.error(`the blocks hold ${listed} ${items}, but ${total} are announced`);
}
