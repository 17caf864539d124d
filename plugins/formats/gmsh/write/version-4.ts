import { ChunkWriter } from "monomesh/core";
import { LINEAR_TYPES } from "../element-types.ts";
import { countFrom, tagRange } from "../numbering.ts";
import { type Run, writeViews } from "./data.ts";
import { type Layer, type Layout, writeCorners, writeHead, writeOriginalGroups, writePosition } from "./layout.ts";
import { type EntityLink, entityLinks, writePeriodic } from "./periodic.ts";

/** A geometric entity: the elements that share a label, or one point. */
interface Entity extends Run {
  readonly tag: number;
  readonly physicalTags: readonly number[];
}

/** Format 4.1. All nodes go in one block, which keeps their order. */
export function* version4Chunks(layout: Layout): Generator<Uint8Array> {
  const { positions, nodeTags, layers } = layout;
  const out = new ChunkWriter();
  const descending = layers.map(entitiesOf);
  writeHead(out, "4.1", layers);

  const byDimension = [0, 1, 2, 3].map(
    (dimension: number): Entity[] => descending[layers[0].dimension - dimension] ?? [],
  );
  const ascending = byDimension.flat();
  // meshio refuses a file in which only some entities have a physical tag, so the others get 0, which means none.
  const ungrouped = ascending.some((entity: Entity): boolean => entity.physicalTags.length > 0) ? [0] : [];
  const links = entityLinks(layout, entityFinder(ascending));
  const bare = byDimension.map((_: Entity[], dimension: number): number[] =>
    links.flatMap((link: EntityLink): readonly number[] =>
      link.isBare && link.dimension === dimension ? link.entities : [],
    ),
  );
  out.text("$Entities\n");
  for (const [dimension, entities] of byDimension.entries()) out.number(entities.length + bare[dimension].length);
  out.endLine();
  for (const [dimension, entities] of byDimension.entries()) {
    yield* out.each(entities.length, (index: number): void => writeEntity(out, entities[index], positions, ungrouped));
    for (const tag of bare[dimension]) out.number(tag).text(dimension === 0 ? " 0 0 0 0\n" : " 0 0 0 0 0 0 0 0\n");
  }

  const nodes = nodeTags.length;
  out.text(`$EndEntities\n$Nodes\n1 ${nodes} ${tagRange([nodeTags])}\n${layers[0].dimension} 1 0 ${nodes}\n`);
  yield* out.each(nodes, (vertex: number): void => {
    out.number(nodeTags[vertex]).endLine();
  });
  yield* out.each(nodes, (vertex: number): void => writePosition(out, positions, vertex));

  const runs = descending.flat();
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
  yield* writePeriodic(out, links, nodeTags, 4);
  yield* writeViews(out, layout, runs);
  writeOriginalGroups(out, layers);
  yield out.take();
}

function entityFinder(entities: readonly Entity[]): (layer: Layer, item: number) => number {
  const tagByLabel: number[][] = [[], [], [], []];
  for (const { layer, items, tag } of entities) tagByLabel[layer.dimension][layer.labelOf[items[0]]] = tag;
  return ({ dimension, labelOf }: Layer, item: number): number =>
    dimension === 0 ? item + 1 : tagByLabel[dimension][labelOf[item]];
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
      tags: items.length === labelOf.length ? layer.elementTags : tagsAt(layer.elementTags, items),
    }),
  );
}

function tagsAt(elementTags: Int32Array, items: Int32Array): Int32Array {
  const tags = new Int32Array(items.length);
  for (let index = 0; index < items.length; index++) tags[index] = elementTags[items[index]];
  return tags;
}

function itemsByLabel(labelOf: Int32Array, labels: number): Int32Array[] {
  if (labels === 1) return [countFrom(0, labelOf.length)];
  const counts = new Int32Array(labels);
  for (let item = 0; item < labelOf.length; item++) counts[labelOf[item]]++;
  const lists = Array.from(counts, (count: number): Int32Array => new Int32Array(count));
  for (let item = labelOf.length - 1; item >= 0; item--) lists[labelOf[item]][--counts[labelOf[item]]] = item;
  return lists;
}

function writeEntity(out: ChunkWriter, entity: Entity, positions: Float64Array, ungrouped: readonly number[]): void {
  const isPoint = entity.layer.dimension === 0;
  const box = boundingBox(entity, positions);
  out.number(entity.tag);
  for (const bound of isPoint ? box.subarray(0, 3) : box) out.number(bound);
  const physicalTags = entity.physicalTags.length > 0 ? entity.physicalTags : ungrouped;
  out.number(physicalTags.length);
  for (const tag of physicalTags) out.number(tag);
  // No bounding entities are given.
  if (!isPoint) out.number(0);
  out.endLine();
}

/** The lowest x, y and z, then the highest. */
function boundingBox({ layer, items }: Entity, positions: Float64Array): Float64Array {
  const { vertices } = layer;
  const corners = layer.dimension + 1;
  const box = new Float64Array(6).fill(Number.POSITIVE_INFINITY, 0, 3).fill(Number.NEGATIVE_INFINITY, 3);
  for (let index = 0; index < items.length; index++) {
    for (let corner = 0; corner < corners; corner++) {
      const first = 3 * vertices[corners * items[index] + corner];
      for (let axis = 0; axis < 3; axis++) {
        const value = positions[first + axis];
        if (value < box[axis]) box[axis] = value;
        if (value > box[3 + axis]) box[3 + axis] = value;
      }
    }
  }
  return box;
}
