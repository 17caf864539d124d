// Mmg keeps and refines the boundary, the interfaces and the labelled lines on them. What is required, it leaves as it is.

import { type AnyMesh, HalfEdgeIndex, isVolume, type Markers, NONE, type VolumeMesh, vertexCount } from "monomesh/core";
import { faceKey, outlineFaces } from "../../shared/surface-faces.ts";
import type { Warn } from "../../shared/text.ts";

/** The indices of the lines that Mmg would drop: those within a region of a plane mesh, and a volume's unlabelled ones. */
export function requiredEdges(mesh: AnyMesh, references: Int32Array): Int32Array {
  const { lines, regions } = mesh;
  const all = Int32Array.from(references.keys());
  if (isVolume(mesh) || all.length === 0) return all.filter((line: number): boolean => references[line] === 0);
  const index = new HalfEdgeIndex(mesh.triangles, vertexCount(mesh));
  const twins = index.twins();
  const regionOf = (halfEdge: number): number => regions.labelOf[Math.floor(halfEdge / 3)];
  return all.filter((line: number): boolean => {
    const halfEdge = index.findEdge(lines.vertices[2 * line], lines.vertices[2 * line + 1]);
    return twins[halfEdge] !== NONE && regionOf(halfEdge) === regionOf(twins[halfEdge]);
  });
}

/** The indices of the faces within a region. Mmg would move their rim. */
export function requiredFaces(mesh: VolumeMesh): Int32Array {
  const outline = outlineFaces(mesh);
  const keyAt = (vertices: Int32Array, face: number): string => faceKey(vertices.subarray(3 * face, 3 * face + 3));
  const isOutline = new Set<string>();
  for (let face = 0; 3 * face < outline.length; face++) isOutline.add(keyAt(outline, face));
  const { vertices, labelOf } = mesh.faces;
  return Int32Array.from(labelOf.keys()).filter((face: number): boolean => !isOutline.has(keyAt(vertices, face)));
}

/** No keyword alone makes Mmg keep these. `listed` are the faces in the file. */
export function warnOfInnerFeatures(mesh: VolumeMesh, listed: Markers, innerFaces: number, warn: Warn): void {
  if (innerFaces > 0) warn(`Mmg keeps the faces within a region (${innerFaces}) only if it is given -opnbdy`);
  const { vertices: ends } = mesh.lines;
  const free = new Set<string>();
  for (let end = 0; end < ends.length; end += 2) free.add(faceKey(ends.subarray(end, end + 2)));
  for (let at = 0; at < listed.vertices.length && free.size > 0; at++) {
    const next = at % 3 === 2 ? at - 2 : at + 1;
    free.delete(faceKey(Int32Array.of(listed.vertices[at], listed.vertices[next])));
  }
  if (free.size > 0) warn(`Mmg does not keep the lines that lie on no face (${free.size})`);
}
