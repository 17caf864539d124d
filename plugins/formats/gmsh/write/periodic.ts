import type { ChunkWriter, PeriodicLink } from "monomesh/core";
import type { Layer, Layout } from "./layout.ts";

/** A link between two geometric entities. */
export interface EntityLink extends PeriodicLink {
  /** The tags of the copy and of the master. */
  readonly entities: readonly [number, number];
  /** Whether they are made for the link alone, and hold no elements. */
  readonly isBare: boolean;
}

/**
 * Gmsh gives an entity one master, which is another entity. Sides that have no elements, or that share an entity with
 * other sides, therefore get bare ones. `entityOf` gives the tag of the entity that holds an item.
 */
export function entityLinks(
  { periodic, layers, nodeTags }: Layout,
  entityOf: (layer: Layer, item: number) => number,
): EntityLink[] {
  if (periodic.length === 0) return [];
  const atVertex = layers.map((layer: Layer): Int32Array => entitiesAtVertices(layer, nodeTags.length, entityOf));
  let lastTag = Math.max(...layers.map(({ labelOf, tagsOf }: Layer): number => labelOf.length + tagsOf.length));
  const copies = new Set<string>();
  return periodic.map((link: PeriodicLink): EntityLink => {
    const copy = usualEntity(link, 0, atVertex[layers[0].dimension - link.dimension]);
    const master = usualEntity(link, 1, atVertex[layers[0].dimension - link.dimension]);
    const isTaken = [copy, master].some((tag: number): boolean => tag === 0 || copies.has(`${link.dimension} ${tag}`));
    if (isTaken || copy === master) return { ...link, entities: [++lastTag, ++lastTag], isBare: true };
    copies.add(`${link.dimension} ${copy}`);
    return { ...link, entities: [copy, master], isBare: false };
  });
}

export function* writePeriodic(
  out: ChunkWriter,
  links: readonly EntityLink[],
  nodeTags: Int32Array,
  version: 2 | 4,
): Generator<Uint8Array> {
  if (links.length === 0) return;
  out.text(`$Periodic\n${links.length}\n`);
  for (const { dimension, entities, pairs, affine = [] } of links) {
    out.number(dimension).number(entities[0]).number(entities[1]).endLine();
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
