import { ChunkWriter } from "monomesh/core";
import { LINEAR_TYPES } from "./element-types.ts";
import { type Layer, writeCorners, writeHead, writePosition } from "./layout.ts";

/** A geometric entity: the triangles or lines that share a label, or one point. */
interface Entity {
  readonly layer: Layer;
  readonly tag: number;
  readonly physicalTags: readonly number[];
  readonly items: Int32Array;
}

/** Format 4.1. All nodes go in one block, which keeps their order. */
export function* version4Chunks(coords: Float64Array, layers: readonly Layer[]): Generator<Uint8Array> {
  const out = new ChunkWriter();
  const [surfaces, curves, points] = layers.map(entitiesOf);
  writeHead(out, "4.1", layers);

  const ascending = [...points, ...curves, ...surfaces];
  // meshio refuses a file in which only some entities have a physical tag, so the others get 0, which means none.
  const ungrouped = ascending.some((entity: Entity): boolean => entity.physicalTags.length > 0) ? [0] : [];
  out.text(`$Entities\n${points.length} ${curves.length} ${surfaces.length} 0\n`);
  yield* out.each(ascending.length, (index: number): void => writeEntity(out, ascending[index], coords, ungrouped));

  const nodes = coords.length / 2;
  out.text(`$EndEntities\n$Nodes\n1 ${nodes} 1 ${nodes}\n2 1 0 ${nodes}\n`);
  yield* out.each(nodes, (vertex: number): void => {
    out.number(vertex + 1).endLine();
  });
  yield* out.each(nodes, (vertex: number): void => writePosition(out, coords, vertex));

  const elements = layers.reduce((sum: number, layer: Layer): number => sum + layer.labelOf.length, 0);
  out.text(`$EndNodes\n$Elements\n${ascending.length} ${elements} 1 ${elements}\n`);
  for (const { layer, tag, items } of [...surfaces, ...curves, ...points]) {
    out.number(layer.dimension).number(tag).number(LINEAR_TYPES[layer.dimension]).number(items.length).endLine();
    yield* out.each(items.length, (index: number): void =>
      writeCorners(out.number(layer.firstId + items[index]), layer, items[index]),
    );
  }
  yield out.text("$EndElements\n").take();
}

function entitiesOf(layer: Layer): Entity[] {
  const { dimension, labelOf, tagsOf } = layer;
  const parts =
    dimension === 0
      ? Array.from(labelOf, (_: number, item: number): Int32Array => Int32Array.of(item))
      : itemsByLabel(labelOf, tagsOf.length).filter((items: Int32Array): boolean => items.length > 0);
  return parts.map(
    (items: Int32Array, index: number): Entity => ({
      layer,
      tag: index + 1,
      physicalTags: tagsOf[labelOf[items[0]]],
      items,
    }),
  );
}

function itemsByLabel(labelOf: Int32Array, labels: number): Int32Array[] {
  const counts = new Int32Array(labels);
  for (let item = 0; item < labelOf.length; item++) counts[labelOf[item]]++;
  const lists = Array.from(counts, (count: number): Int32Array => new Int32Array(count));
  for (let item = labelOf.length - 1; item >= 0; item--) lists[labelOf[item]][--counts[labelOf[item]]] = item;
  return lists;
}

function writeEntity(out: ChunkWriter, entity: Entity, coords: Float64Array, ungrouped: readonly number[]): void {
  const isPoint = entity.layer.dimension === 0;
  const [left, right] = rangeOf(entity, coords, 0);
  const [bottom, top] = rangeOf(entity, coords, 1);
  out.number(entity.tag).number(left).number(bottom).number(0);
  if (!isPoint) out.number(right).number(top).number(0);
  const physicalTags = entity.physicalTags.length > 0 ? entity.physicalTags : ungrouped;
  out.number(physicalTags.length);
  for (const tag of physicalTags) out.number(tag);
  // No bounding entities are given.
  if (!isPoint) out.number(0);
  out.endLine();
}

function rangeOf({ layer, items }: Entity, coords: Float64Array, axis: number): [number, number] {
  const corners = layer.dimension + 1;
  let low = Number.POSITIVE_INFINITY;
  let high = Number.NEGATIVE_INFINITY;
  for (let index = 0; index < items.length; index++) {
    for (let corner = 0; corner < corners; corner++) {
      const value = coords[2 * layer.vertices[corners * items[index] + corner] + axis];
      low = Math.min(low, value);
      high = Math.max(high, value);
    }
  }
  return [low, high];
}
