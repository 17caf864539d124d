import { gmsh } from "../../../plugins/formats/gmsh/index.ts";
import { decodeText, encodeText, joinChunks } from "../../../src/io/bytes/text.ts";
import { chooseWriter, encodeMesh, readContent } from "../../../src/io/formats.ts";
import { buildMesh } from "../../../src/mesh/build/build.ts";
import { labelName } from "../../../src/mesh/mesh.ts";

export async function readGmsh(content) {
  const bytes = typeof content === "string" ? encodeText(content) : content;
  return readContent({ name: "in.msh", bytes }, gmsh.readers);
}

export function writeGmsh(mesh, format) {
  const { files, warnings } = encodeMesh(mesh, "out.msh", chooseWriter("out.msh", gmsh.writers, format));
  return { bytes: joinChunks(files[0].chunks), warnings };
}

/** Each triangle, line and point by its corners' coordinates and its groups, whatever the numbering. */
export function contentOf(mesh, spell = String) {
  const list = (vertices, { labels, labelOf }, width) =>
    Array.from(labelOf, (label, item) => {
      const corners = [...vertices.subarray(width * item, width * (item + 1))];
      const places = corners.map((vertex) => `${spell(mesh.coords[2 * vertex])},${spell(mesh.coords[2 * vertex + 1])}`);
      const groups = labels[label].map((group) => `${group.tag}=${labelName([group])}`);
      return `${places.sort().join(" ")}: ${groups.sort().join("+")}`;
    }).sort();
  return {
    triangles: list(mesh.triangles, mesh.regions, 3),
    lines: list(mesh.lines.vertices, mesh.lines, 2),
    points: list(mesh.points.vertices, mesh.points, 1),
  };
}

/** Four triangles round a centre. Triangles, lines and points come in no group, in one and in several. */
export function labelledSquare(regionLabels) {
  const clay = { tag: 7, name: "argile à silex" };
  const outer = { tag: 2, name: "outer" };
  return buildMesh({
    coords: [0, 0, 1, 0, 1, 1, 0, 1, 0.1 + 0.2, 1 / 3],
    triangles: [0, 1, 4, 1, 2, 4, 2, 3, 4, 3, 0, 4],
    regions: { labels: regionLabels ?? [[clay], [], [clay, { tag: 3 }]], labelOf: [0, 1, 0, 2] },
    lines: {
      vertices: [0, 1, 1, 2, 0, 4],
      labels: [[{ tag: 7, name: "inlet" }, outer], [outer], []],
      labelOf: [0, 1, 2],
    },
    points: { vertices: [4, 2, 3], labels: [[{ tag: 1, name: "wells" }], []], labelOf: [0, 0, 1] },
  });
}

/** The mesh as programs find it that skip our own section. */
export async function seenByOthers(mesh, format) {
  return (await readGmsh(decodeText(writeGmsh(mesh, format).bytes).replace(/^\$MonomeshGroups.*/ms, ""))).mesh;
}
