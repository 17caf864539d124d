import { ChunkWriter } from "monomesh/core";
import { LINEAR_TYPES } from "../element-types.ts";
import { countFrom } from "../numbering.ts";
import { type Run, writeViews } from "./data.ts";
import { type Layer, type Layout, writeCorners, writeHead, writePosition } from "./layout.ts";
import { entityLinks, writePeriodic } from "./periodic.ts";

/** A run of elements as members of their first, second, ... group. */
interface GroupRun extends Run {
  readonly group: number;
}

/** Format 2.2. An element in several groups is listed again for each further one, under a new number. */
export function* version2Chunks(layout: Layout): Generator<Uint8Array> {
  const { positions, nodeTags, layers } = layout;
  const out = new ChunkWriter();
  writeHead(out, "2.2", layers);
  out.text(`$Nodes\n${nodeTags.length}\n`);
  yield* out.each(nodeTags.length, (vertex: number): void =>
    writePosition(out.number(nodeTags[vertex]), positions, vertex),
  );

  const runs = layers.flatMap((layer: Layer): GroupRun[] => runsOf(layer, layout.freeTag));
  const entries = runs.reduce((sum: number, run: Run): number => sum + run.items.length, 0);
  out.text(`$EndNodes\n$Elements\n${entries}\n`);
  for (const { layer, items, tags, group } of runs) {
    yield* out.each(items.length, (index: number): void => {
      const item = items[index];
      const physical = layer.tagsOf[layer.labelOf[item]].at(group) ?? 0;
      out.number(tags[index]).number(LINEAR_TYPES[layer.dimension]).number(2).number(physical);
      writeCorners(out.number(entityOf(layer, item, group)), layer, item, nodeTags);
    });
  }
  out.text("$EndElements\n");
  yield* writePeriodic(out, entityLinks(layout, entityOf), nodeTags, 2);
  yield* writeViews(out, layout, runs);
  yield out.take();
}

/**
 * A geometric point holds one node; other entities hold all that share a label. Repeats get entities of their own, or
 * Gmsh would put every copy in every group.
 */
function entityOf({ dimension, labelOf, tagsOf }: Layer, item: number, group = 0): number {
  return dimension === 0 ? item + group * labelOf.length + 1 : labelOf[item] + group * tagsOf.length + 1;
}

function runsOf(layer: Layer, freeTag: () => number): GroupRun[] {
  const { labelOf, tagsOf, elementTags } = layer;
  let items = countFrom(0, labelOf.length);
  const runs: GroupRun[] = [];
  for (let group = 0; items.length > 0; group++) {
    runs.push({ layer, items, group, tags: group === 0 ? elementTags : items.map(freeTag) });
    if (tagsOf.every((tags: readonly number[]): boolean => tags.length <= group + 1)) break;
    items = items.filter((item: number): boolean => tagsOf[labelOf[item]].length > group + 1);
  }
  return runs;
}
