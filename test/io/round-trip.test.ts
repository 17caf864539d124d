import { describe, expect, test } from "vitest";
import { labelName } from "../../src/mesh/mesh.ts";
import { positionsOf } from "../../src/mesh/plane.ts";
import { seededRandom } from "../support/random.ts";
import { randomMesh, readFiles, WRITERS, writeFiles } from "../support/registry-files.ts";

/** Describes each item by its corners, as formats may reorder the items. */
function byCorners(mesh, vertices, width, describe) {
  const place = (vertex) => mesh.coords.subarray(2 * vertex, 2 * vertex + 2).join();
  return Array.from({ length: vertices.length / width }, (_, item) => {
    const corners = [...vertices.subarray(width * item, width * (item + 1))];
    return `${corners.map(place).sort().join(" ")}: ${describe(item)}`;
  }).sort();
}

const tagsOf = (mesh, vertices, width, { labels, labelOf }) =>
  byCorners(mesh, vertices, width, (item) => labels[labelOf[item]].map(({ tag }) => tag));

/** What must come back, and the warning that tells of its loss. */
const FEATURES = [
  [(mesh) => tagsOf(mesh, mesh.triangles, 3, mesh.regions), /no tags/, "tags"],
  [(mesh) => mesh.regions.labels.map(labelName).sort(), /names/, "names"],
  [
    (mesh) => tagsOf(mesh, mesh.lines.vertices, 2, mesh.lines).filter((line) => !/: 0?$/.test(line)),
    /no lines/,
    "lines",
  ],
  [(mesh) => tagsOf(mesh, mesh.points.vertices, 1, mesh.points), /points/, "points"],
  [(mesh) => positionsOf(mesh), /3D/, "plane"],
  [(mesh) => mesh.periodic, /periodic/, "periodicity"],
  [(mesh) => mesh.fields?.find(({ name }) => name === "head")?.values, /"head"/, "head"],
  [
    (mesh) => {
      const field = mesh.fields?.find(({ name }) => name === "porosity");
      return byCorners(mesh, mesh.triangles, 3, (element) => field?.values[element]);
    },
    /"porosity"/,
    "porosity",
  ],
];

/** All that each format may lose. Fixed here, so that a writer cannot excuse itself with a warning. */
const LOSSES = {
  gmsh: [],
  gmsh2: [],
  "gmsh-as-is": [],
  freefem: ["names", "points", "plane", "periodicity", "head", "porosity"],
  medit: ["names", "periodicity"],
  triangle: ["names", "points", "plane", "periodicity"],
  tetgen: ["names", "points", "plane", "periodicity"],
  vtu: ["periodicity"],
};

describe.each(WRITERS)("$id", (writer) => {
  test.each([1, 2, 3, 4, 5, 6, 7, 8])("gives back random mesh %i bit for bit, or warns of the loss", async (seed) => {
    const original = randomMesh(seededRandom(seed), 1 + (seed % 4));
    const { files, warnings } = writeFiles(original, writer);
    const { mesh } = await readFiles(files);
    expect(mesh.coords).toEqual(original.coords);
    expect(byCorners(mesh, mesh.triangles, 3, () => "")).toEqual(byCorners(original, original.triangles, 3, () => ""));
    for (const [extract, warning, feature] of FEATURES) {
      const isWarnedOf = LOSSES[writer.id].includes(feature) && warnings.some((text) => warning.test(text));
      if (!isWarnedOf) expect(extract(mesh), feature).toEqual(extract(original));
    }
  });
});
