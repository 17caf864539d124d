import { markUsed } from "../base/collections.ts";
import { SimplexSet } from "../mesh/build/simplex-set.ts";
import { HalfEdgeIndex, NONE, previousHalfEdge } from "../mesh/half-edges.ts";
import { FaceNeighbours, faceVertices } from "../mesh/half-faces.ts";
import { type AnyMesh, isVolume, type VolumeMesh, vertexCount } from "../mesh/mesh.ts";
import type { BoundaryCondition, ByLabel, Model } from "./model.ts";

export interface Boundary {
  /** For each half-edge, or half-face 4 t + i of a volume, the one on its other side, or `NONE` on the boundary. */
  readonly twins: Int32Array;
  /** At 3 t + i, or 4 t + i in a volume, the condition opposite corner i of element t. An inner edge or face with data is listed on one of its sides. */
  readonly conditions: ReadonlyMap<number, BoundaryCondition>;
}

/** Finds the edges or faces of the boundary and the model's condition on each, and the inner ones that have data. */
export function findBoundary(mesh: AnyMesh, model: Model): Boundary {
  const { twins, labels } = boundaryLabels(mesh, model.inner?.facets);
  const conditions = new Map<number, BoundaryCondition>();
  for (const [side, label] of labels) {
    const outer = label === NONE ? model.defaultBoundary : model.boundary[label];
    conditions.set(side, model.inner?.facets[label] ?? outer);
  }
  return { twins, conditions };
}

interface BoundaryLabels {
  readonly twins: Int32Array;
  /** Keyed as `Boundary.conditions`: an index into the labels of the mesh's facets, or `NONE`. */
  readonly labels: ReadonlyMap<number, number>;
}

/** With the inner edges or faces whose labels have a condition in `inner`. */
export function boundaryLabels(mesh: AnyMesh, inner: ByLabel = []): BoundaryLabels {
  if (isVolume(mesh)) return faceLabels(mesh, inner);
  const { vertices, labelOf } = mesh.lines;
  const index = new HalfEdgeIndex(mesh.triangles, vertexCount(mesh));
  const twins = index.twins();
  const labels = new Map<number, number>();
  for (let halfEdge = 0; halfEdge < twins.length; halfEdge++) {
    if (twins[halfEdge] === NONE) labels.set(previousHalfEdge(halfEdge), NONE);
  }
  for (let line = 0; line < labelOf.length; line++) {
    const halfEdge = index.findEdge(vertices[2 * line], vertices[2 * line + 1]);
    if (halfEdge !== NONE && (twins[halfEdge] === NONE || inner[labelOf[line]]))
      labels.set(previousHalfEdge(halfEdge), labelOf[line]);
  }
  return { twins, labels };
}

function faceLabels(mesh: VolumeMesh, inner: ByLabel): BoundaryLabels {
  const { tetrahedra, faces } = mesh;
  const listed = new SimplexSet(faces.vertices, 3, faces.labelOf.length);
  for (let face = 0; face < faces.labelOf.length; face++) listed.add(face);
  const neighbours = new FaceNeighbours(tetrahedra, vertexCount(mesh));
  const boundary = neighbours.boundary();
  const vertices = faceVertices(tetrahedra, boundary);
  const labels = new Map<number, number>();
  for (const [index, halfFace] of boundary.entries()) {
    const face = listed.find(vertices, 3 * index);
    labels.set(halfFace, face === NONE ? NONE : faces.labelOf[face]);
  }
  if (inner.some(Boolean)) {
    const isListed = markUsed(faces.vertices, vertexCount(mesh));
    neighbours.twins.forEach((twin: number, halfFace: number): void => {
      // One corner of the face rules out most faces at little cost.
      if (twin < halfFace || !isListed[tetrahedra[halfFace ^ 1]]) return;
      const face = listed.find(faceVertices(tetrahedra, [halfFace]));
      if (face !== NONE && inner[faces.labelOf[face]]) labels.set(halfFace, faces.labelOf[face]);
    });
  }
  return { twins: neighbours.twins, labels };
}
