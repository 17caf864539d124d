import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { joinChunks } from "../../src/io/bytes/text.ts";
import { encodeMesh, readContent } from "../../src/io/formats.ts";
import { nodeFiles } from "../../src/io/node-files.ts";
import { tetrahedronVolume } from "../../src/mesh/measure.ts";
import type { VolumeMesh } from "../../src/mesh/mesh.ts";
import { READERS } from "./formats.ts";
import { WRITERS } from "./registry-files.ts";
import { scratchFolder } from "./scratch-folder.ts";
import { boxMesh } from "./volumes.ts";

/** xx, yy, zz, xy, yz, xz: all different, so that any other order shows. */
export const TENSOR = [11, 22, 33, 1.2, 2.3, 1.3];

/** A box of two layers with named faces, an inner face, a line, a point at a corner and one inside, and fields. */
export function labelledVolume(): VolumeMesh {
  const box = boxMesh({ cells: 4, layers: 2 });
  const { coords, faces, regions } = box;
  const onVertices = (components, value) => ({
    on: "vertices" as const,
    components,
    values: Float64Array.from({ length: (coords.length / 3) * components }, (_, at) => value(at)),
  });
  return {
    ...box,
    faces: {
      vertices: Int32Array.of(...faces.vertices, 31, 32, 37),
      labelOf: Int32Array.of(...faces.labelOf, 6),
      labels: [...faces.labels, [{ tag: 7, name: "fault" }]],
    },
    lines: { vertices: Int32Array.of(0, 1, 1, 2), labelOf: Int32Array.of(0, 0), labels: [[{ tag: 8, name: "drain" }]] },
    points: { vertices: Int32Array.of(0, 62), labelOf: Int32Array.of(0, 0), labels: [[{ tag: 9, name: "well" }]] },
    fields: [
      { name: "K", isTensor: true, ...onVertices(6, (at) => TENSOR[at % 6]) },
      { name: "flow", ...onVertices(3, (at) => coords[at] / 3) },
      {
        name: "porosity",
        on: "elements",
        components: 1,
        values: Float64Array.from(regions.labelOf, (_, at) => at / 7),
      },
    ],
  };
}

/** Writes the mesh into a new folder. */
export function writeVolume(mesh: VolumeMesh, name: string, format: string) {
  const folder = scratchFolder();
  const { files, warnings } = encodeMesh(
    mesh,
    name,
    WRITERS.find(({ id }) => id === format),
  );
  for (const file of files) writeFileSync(join(folder, file.name), joinChunks(file.chunks));
  return { folder, warnings };
}

export async function readVolume(folder: string, name: string) {
  const content = await readContent(await nodeFiles.read(join(folder, name)), READERS, nodeFiles);
  if (content.kind !== "volume") throw new Error(`${name} was read as ${content.kind}`);
  return content;
}

/** Reads the first of some files, given by name. */
export function readVolumeText(files: Record<string, string | Uint8Array>) {
  const folder = scratchFolder();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return readVolume(folder, Object.keys(files)[0]);
}

/** Each kind of item by its corners and tags, as formats may reorder them. */
export function itemsOf(mesh: VolumeMesh, digits = 17) {
  const place = (vertex) =>
    Array.from(mesh.coords.subarray(3 * vertex, 3 * vertex + 3), (x) => x.toFixed(digits)).join();
  const list = ({ vertices, labels, labelOf }, width) =>
    Array.from(labelOf, (label: number, item) => {
      const corners = Array.from(vertices.subarray(width * item, width * (item + 1)), place);
      return `${corners.sort().join(" ")}: ${labels[label].map(({ tag }) => tag)}`;
    }).sort();
  return {
    cells: list({ ...mesh.regions, vertices: mesh.tetrahedra }, 4),
    faces: list(mesh.faces, 3).filter((face) => !/: 0?$/.test(face)),
    lines: list(mesh.lines, 2),
    points: list(mesh.points, 1),
  };
}

/** The volume of each region and the area of each group of faces, by tag. */
export function measuresOf(mesh: VolumeMesh) {
  const { coords, faces, regions } = mesh;
  const sums = ({ labels, labelOf }, measure) => {
    const byTag = {};
    labelOf.forEach((label, item) => {
      for (const { tag } of labels[label]) byTag[tag] = (byTag[tag] ?? 0) + measure(item);
    });
    return byTag;
  };
  const area = (face) => {
    const [a, b, c] = faces.vertices.subarray(3 * face);
    const [u, v] = [b, c].map((end) => [0, 1, 2].map((axis) => coords[3 * end + axis] - coords[3 * a + axis]));
    return Math.hypot(u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]) / 2;
  };
  return { volumes: sums(regions, (cell) => tetrahedronVolume(mesh, cell)), areas: sums(faces, area) };
}

export function expectMeasures(found: Record<string, number>, wanted: Record<string, number>) {
  expect(found).toEqual(
    Object.fromEntries(Object.entries(wanted).map(([tag, size]) => [tag, expect.closeTo(size, 5)])),
  );
}
