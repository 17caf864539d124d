import { ChunkWriter } from "monomesh/core";
import { LINEAR_TYPES } from "./element-types.ts";
import { type Layer, type Layout, writeCorners, writeHead, writePosition } from "./layout.ts";
import { tagRange } from "./numbering.ts";
import { type Run, writePeriodic, writeViews } from "./write-data.ts";

/** A geometric entity: the triangles or lines that share a label, or one point. */
interface Entity extends Run {
  readonly tag: number;
  readonly physicalTags: readonly number[];
}

/** Format 4.1. All nodes go in one block, which keeps their order. */
export function* version4Chunks(layout: Layout): Generator<Uint8Array> {
  const { positions, nodeTags, layers } = layout;
  const out = new ChunkWriter();
  const [surfaces, curves, points] = layers.map(entitiesOf);
  writeHead(out, "4.1", layers);

  const ascending = [...points, ...curves, ...surfaces];
  // meshio refuses a file in which only some entities have a physical tag, so the others get 0, which means none.
  const ungrouped = ascending.some((entity: Entity): boolean => entity.physicalTags.length > 0) ? [0] : [];
  out.text(`$Entities\n${points.length} ${curves.length} ${surfaces.length} 0\n`);
  yield* out.each(ascending.length, (index: number): void => writeEntity(out, ascending[index], positions, ungrouped));

  const nodes = nodeTags.length;
  out.text(`$EndEntities\n$Nodes\n1 ${nodes} ${tagRange([nodeTags])}\n2 1 0 ${nodes}\n`);
  yield* out.each(nodes, (vertex: number): void => {
    out.number(nodeTags[vertex]).endLine();
  });
  yield* out.each(nodes, (vertex: number): void => writePosition(out, positions, vertex));

  const runs = [...surfaces, ...curves, ...points];
  const elements = layers.reduce((sum: number, layer: Layer): number => sum + layer.labelOf.length, 0);
  const range = tagRange(layers.map((layer: Layer): Int32Array => layer.elementTags));
  out.text(`$EndNodes\n$Elements\n${runs.length} ${elements} ${range}\n`);
  for (const { layer, tag, items, tags } of runs) {
    out.number(layer.dimension).number(tag).number(LINEAR_TYPES[layer.dimension]).number(items.length).endLine();
    yield* out.each(items.length, (index: number): void =>
      writeCorners(out.number(tags[index]), layer, items[index], nodeTags),
    );
  }
  out.text("$EndElements\n");
  const entityTags = [points, curves, surfaces].map(
    (entities: Entity[]): Map<number, number> =>
      new Map(entities.map(({ layer, items, tag }: Entity): [number, number] => [layer.labelOf[items[0]], tag])),
  );
  yield* writePeriodic(out, layout, 4, ({ dimension, labelOf }: Layer, item: number): number =>
    dimension === 0 ? item + 1 : (entityTags[dimension].get(labelOf[item]) ?? 0),
  );
  yield* writeViews(out, layout, runs);
  yield out.take();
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
      tags: items.map((item: number): number => layer.elementTags[item]),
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

function writeEntity(out: ChunkWriter, entity: Entity, positions: Float64Array, ungrouped: readonly number[]): void {
  const isPoint = entity.layer.dimension === 0;
  const ranges = [0, 1, 2].map((axis: number): [number, number] => rangeOf(entity, positions, axis));
  out.number(entity.tag);
  for (const [low] of ranges) out.number(low);
  if (!isPoint) for (const [, high] of ranges) out.number(high);
  const physicalTags = entity.physicalTags.length > 0 ? entity.physicalTags : ungrouped;
  out.number(physicalTags.length);
  for (const tag of physicalTags) out.number(tag);
  // No bounding entities are given.
  if (!isPoint) out.number(0);
  out.endLine();
}

function rangeOf({ layer, items }: Entity, positions: Float64Array, axis: number): [number, number] {
  const corners = layer.dimension + 1;
  let low = Number.POSITIVE_INFINITY;
  let high = Number.NEGATIVE_INFINITY;
  for (let index = 0; index < items.length; index++) {
    for (let corner = 0; corner < corners; corner++) {
      const value = positions[3 * layer.vertices[corners * items[index] + corner] + axis];
      low = Math.min(low, value);
      high = Math.max(high, value);
    }
  }
  return [low, high];
}
