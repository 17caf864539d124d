import { ChunkWriter } from "monomesh/core";
import { LINEAR_TYPES } from "./element-types.ts";
import { type Layer, writeCorners, writeHead, writePosition } from "./layout.ts";

/** Format 2.2. An element in several groups is listed again for each further one, under a new number. */
export function* version2Chunks(coords: Float64Array, layers: readonly Layer[]): Generator<Uint8Array> {
  const out = new ChunkWriter();
  const nodes = coords.length / 2;
  writeHead(out, "2.2", layers);
  out.text(`$Nodes\n${nodes}\n`);
  yield* out.each(nodes, (vertex: number): void => writePosition(out.number(vertex + 1), coords, vertex));

  const entries = layers.reduce((sum: number, layer: Layer): number => sum + entryCount(layer), 0);
  out.text(`$EndNodes\n$Elements\n${entries}\n`);
  let id = 0;
  for (const layer of layers) {
    const { dimension, labelOf, tagsOf } = layer;
    const entities = dimension === 0 ? labelOf.length : tagsOf.length;
    const writeEntry = (item: number, group: number): void => {
      const physical = tagsOf[labelOf[item]].at(group) ?? 0;
      // A geometric point holds one node; other entities hold all that share a label. Repeats get entities of their
      // own, or Gmsh would put every copy in every group.
      const entity = (dimension === 0 ? item : labelOf[item]) + group * entities + 1;
      out.number(++id).number(LINEAR_TYPES[dimension]).number(2).number(physical).number(entity);
      writeCorners(out, layer, item);
    };
    yield* out.each(labelOf.length, (item: number): void => writeEntry(item, 0));
    yield* out.each(labelOf.length, (item: number): void => {
      for (let group = 1; group < tagsOf[labelOf[item]].length; group++) writeEntry(item, group);
    });
  }
  yield out.text("$EndElements\n").take();
}

function entryCount({ labelOf, tagsOf }: Layer): number {
  let count = 0;
  for (let item = 0; item < labelOf.length; item++) count += Math.max(1, tagsOf[labelOf[item]].length);
  return count;
}
