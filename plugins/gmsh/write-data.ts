import type { ChunkWriter, MeshField, PeriodicLink } from "monomesh/core";
import type { Layer, Layout } from "./layout.ts";

/** Elements that stand together in the file: some items of a layer, and their tags. */
export interface Run {
  readonly layer: Layer;
  readonly items: Int32Array;
  readonly tags: Int32Array;
}

/** meshio goes by the place of an entry and not by its tag, so every element gets one, in the order of `runs`. */
export function* writeViews(out: ChunkWriter, layout: Layout, runs: readonly Run[]): Generator<Uint8Array> {
  const { views, nodeTags } = layout;
  const elements = runs.reduce((sum: number, run: Run): number => sum + run.items.length, 0);
  for (const view of views) {
    const [section, count] = view.on === "vertices" ? ["NodeData", nodeTags.length] : ["ElementData", elements];
    out.text(`$${section}\n1\n"${view.name}"\n1\n0\n3\n0\n${view.components}\n${count}\n`);
    if (view.on === "vertices") {
      yield* out.each(count, (vertex: number): void => writeValues(out.number(nodeTags[vertex]), view, vertex));
    } else {
      for (const { layer, items, tags } of runs) {
        yield* out.each(items.length, (index: number): void =>
          writeValues(out.number(tags[index]), view, layer.dimension === 2 ? items[index] : undefined),
        );
      }
    }
    out.text(`$End${section}\n`);
  }
}

/** Zeros for a line or a point, which has no item in the field. */
function writeValues(out: ChunkWriter, { components, values }: MeshField, item: number | undefined): void {
  for (let part = 0; part < components; part++) out.number(item === undefined ? 0 : values[components * item + part]);
  out.endLine();
}

/** `entityOf` gives the tag of the geometric entity that holds an item. */
export function* writePeriodic(
  out: ChunkWriter,
  { periodic, layers, nodeTags }: Layout,
  version: 2 | 4,
  entityOf: (layer: Layer, item: number) => number,
): Generator<Uint8Array> {
  if (periodic.length === 0) return;
  const entities = layers.map((layer: Layer): Int32Array => entitiesAtVertices(layer, nodeTags.length, entityOf));
  out.text(`$Periodic\n${periodic.length}\n`);
  for (const link of periodic) {
    const { dimension, pairs, affine = [] } = link;
    const atVertex = entities[2 - dimension];
    out
      .number(dimension)
      .number(usualEntity(link, 0, atVertex))
      .number(usualEntity(link, 1, atVertex))
      .endLine();
    if (version === 4) out.number(affine.length);
    else if (affine.length > 0) out.text("Affine");
    for (const value of affine) out.number(value);
    if (version === 4 || affine.length > 0) out.endLine();
    out.number(pairs.length / 2).endLine();
    yield* out.each(pairs.length / 2, (pair: number): void => {
      out
        .number(nodeTags[pairs[2 * pair]])
        .number(nodeTags[pairs[2 * pair + 1]])
        .endLine();
    });
  }
  out.text("$EndPeriodic\n");
}

/** An entity that each vertex is on, or 0. */
function entitiesAtVertices(layer: Layer, count: number, entityOf: (layer: Layer, item: number) => number): Int32Array {
  const entities = new Int32Array(count);
  for (let corner = 0; corner < layer.vertices.length; corner++) {
    entities[layer.vertices[corner]] = entityOf(layer, Math.floor(corner / (layer.dimension + 1)));
  }
  return entities;
}

/** The entity of most of the copies (side 0) or masters (side 1): the ends of a curve are on its neighbours too. */
function usualEntity({ pairs }: PeriodicLink, side: 0 | 1, atVertex: Int32Array): number {
  const votes = new Map<number, number>();
  let usual = atVertex[pairs[side]];
  for (let end = side; end < pairs.length; end += 2) {
    const entity = atVertex[pairs[end]];
    votes.set(entity, (votes.get(entity) ?? 0) + 1);
    if ((votes.get(entity) ?? 0) > (votes.get(usual) ?? 0)) usual = entity;
  }
  return usual;
}
