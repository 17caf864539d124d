import { BUNDLED_PLUGINS } from "../../plugins/index.ts";
import { joinChunks } from "../../src/io/bytes/text.ts";
import { encodeMesh, readContent } from "../../src/io/formats.ts";
import { buildMesh } from "../../src/mesh/build/build.ts";
import { gridMesh } from "../../src/mesh/build/grids.ts";
import { READERS } from "./formats.ts";

/** Those whose files can be read again. */
export const WRITERS = BUNDLED_PLUGINS.flatMap((plugin) => (plugin.readers && plugin.writers) ?? []);

/** Contents by name. The first file is the one to open, and the others are its companions. */
export type Files = Record<string, Uint8Array>;

export function writeFiles(mesh, writer): { files: Files; warnings: readonly string[] } {
  const { files, warnings } = encodeMesh(mesh, `a${writer.endings[0]}`, writer);
  return { files: Object.fromEntries(files.map(({ name, chunks }) => [name, joinChunks(chunks)])), warnings };
}

export function readFiles(files: Files) {
  const read = async (name) => ({ name, bytes: files[name] });
  const [name] = Object.keys(files);
  return readContent({ name, bytes: files[name] }, READERS, { exists: async (other) => other in files, read });
}

/** A disturbed grid at any scale, with all that a mesh can carry. */
export function randomMesh(random: () => number, cells: number) {
  const { coords, triangles, lines } = gridMesh("mesh45", cells, [0, 0, cells, cells]);
  const scale = 10 ** Math.round(24 * random() - 12);
  const shift = random() < 0.5 ? 0 : 1e4 * (random() - 0.5);
  const [vertices, elements] = [coords.length / 2, triangles.length / 3];
  const list = (length, make) => Array.from({ length }, make);
  const labels = [[{ tag: 3, name: "argile <à> & silex" }], [{ tag: 12 }]];
  return buildMesh({
    coords: coords.map((value) => scale * (value + shift + 0.2 * random())),
    triangles,
    lines: { ...lines, labels: lines.labels.map((label) => label.slice(0, 1)) },
    regions: { labels, labelOf: list(elements, (_, element) => element % 2) },
    points: { vertices: [1], labels: [[{ tag: 8, name: "well" }]], labelOf: [0] },
    fields: [
      { name: "head", on: "vertices", components: 1, values: list(vertices, () => random() - 0.5) },
      { name: "porosity", on: "elements", components: 1, values: list(elements, () => 1e-20 * random()) },
    ],
    periodic: [{ dimension: 1, pairs: [cells, 0] }],
    plane: random() < 0.5 ? undefined : { origin: [0, scale * random(), 0], u: [1, 0, 0], v: [0, 0, 1] },
  });
}
