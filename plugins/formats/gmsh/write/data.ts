import type { ChunkWriter, MeshField } from "monomesh/core";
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
          writeValues(out.number(tags[index]), view, layer === layout.layers[0] ? items[index] : undefined),
        );
      }
    }
    out.text(`$End${section}\n`);
  }
}

/** Zeros for a face, a line or a point, which has no item in the field. */
function writeValues(out: ChunkWriter, { components, values }: MeshField, item: number | undefined): void {
  for (let part = 0; part < components; part++) out.number(item === undefined ? 0 : values[components * item + part]);
  out.endLine();
}
