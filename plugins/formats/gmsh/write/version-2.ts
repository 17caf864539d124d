import { ChunkWriter } from "monomesh/core";
import { LINEAR_TYPES } from "../element-types.ts";
import { countFrom } from "../numbering.ts";
import { type Run, writeViews } from "./data.ts";
import { type Layer, type Layout, writeCorners, writeHead, writeOriginalGroups, writePosition } from "./layout.ts";
import { entityLinks, writePeriodic } from "./periodic.ts";

/** Format 2.2, for a layout in which an element has at most one group. */
export function* version2Chunks(layout: Layout): Generator<Uint8Array> {
  const { positions, nodeTags, layers } = layout;
  const out = new ChunkWriter();
  writeHead(out, "2.2", layers);
  out.text(`$Nodes\n${nodeTags.length}\n`);
  yield* out.each(nodeTags.length, (vertex: number): void =>
    writePosition(out.number(nodeTags[vertex]), positions, vertex),
  );

  const runs = layers.map(
    (layer: Layer): Run => ({ layer, items: countFrom(0, layer.labelOf.length), tags: layer.elementTags }),
  );
  const entries = runs.reduce((sum: number, run: Run): number => sum + run.items.length, 0);
  out.text(`$EndNodes\n$Elements\n${entries}\n`);
  for (const { layer, items, tags } of runs) {
    yield* out.each(items.length, (item: number): void => {
      const physical = layer.tagsOf[layer.labelOf[item]].at(0) ?? 0;
      out.number(tags[item]).number(LINEAR_TYPES[layer.dimension]).number(2).number(physical);
      writeCorners(out.number(entityOf(layer, item)), layer, item, nodeTags);
    });
  }
  out.text("$EndElements\n");
  yield* writePeriodic(out, entityLinks(layout, entityOf), nodeTags, 2);
  yield* writeViews(out, layout, runs);
  writeOriginalGroups(out, layers);
  yield out.take();
}

/** A geometric point holds one node; other entities hold all that share a label. */
function entityOf({ dimension, labelOf }: Layer, item: number): number {
  return (dimension === 0 ? item : labelOf[item]) + 1;
}
