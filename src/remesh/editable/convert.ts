import { HalfEdgeIndex, NONE, nextHalfEdge, previousHalfEdge, triangleOf } from "../../mesh/half-edges.ts";
import { elementCount, type Label, type Markers, type Mesh, vertexCount } from "../../mesh/mesh.ts";
import { withPairsOf } from "../../mesh/periodic/rematch.ts";
import { claimCurves } from "../curves/claim.ts";
import type { Curves } from "../curves/curve.ts";
import { SEAM_LABEL } from "../prepare/sew.ts";
import { EditableMesh, FIXED, FREE, ORIGINAL, roomFor, STALE } from "./editable-mesh.ts";
import { runsForward } from "./images.ts";
import { pairSides } from "./pairing.ts";
import { findSegments, type KeptEdge } from "./segments.ts";

/** Where parts of the mesh touch in a point, gives each fan a vertex of its own, so that every vertex has one ring. */
function separateFans(mesh: EditableMesh): void {
  const seen = new Uint8Array(3 * mesh.elements);
  const visitFan = (start: number): void => {
    let vertex = mesh.triangles[start];
    if (mesh.leaving[vertex] !== NONE) {
      const shared = vertex;
      mesh.constraint[shared] = FIXED;
      vertex = mesh.addVertex(mesh.coords[2 * shared], mesh.coords[2 * shared + 1], FIXED);
      mesh.source[vertex] = shared;
    }
    mesh.leaving[vertex] = start;
    for (let spoke = start; spoke !== NONE && seen[spoke] === 0; spoke = mesh.twins[previousHalfEdge(spoke)]) {
      seen[spoke] = 1;
      mesh.triangles[spoke] = vertex;
    }
  };
  for (let halfEdge = 0; halfEdge < seen.length; halfEdge++) if (mesh.twins[halfEdge] === NONE) visitFan(halfEdge);
  for (let halfEdge = 0; halfEdge < seen.length; halfEdge++) {
    if (mesh.leaving[mesh.triangles[halfEdge]] === NONE) mesh.leaving[mesh.triangles[halfEdge]] = halfEdge;
  }
}

/** The user's lines, then the boundary and the interfaces. */
function keptEdges(mesh: EditableMesh, lines: Markers, index: HalfEdgeIndex): KeptEdge[] {
  const kept: KeptEdge[] = [];
  const listed = new Set<number>();
  lines.labelOf.forEach((label: number, line: number): void => {
    const halfEdge = index.findEdge(lines.vertices[2 * line], lines.vertices[2 * line + 1]);
    const [start, end] = [mesh.triangles[halfEdge], mesh.destination(halfEdge)];
    const forward = mesh.source[start] === lines.vertices[2 * line];
    kept.push({ halfEdge, from: forward ? start : end, to: forward ? end : start, label });
    listed.add(halfEdge).add(mesh.twins[halfEdge]);
  });
  for (let halfEdge = 0; halfEdge < 3 * mesh.elements; halfEdge++) {
    const twin = mesh.twins[halfEdge];
    const separates = twin === NONE || mesh.region[triangleOf(halfEdge)] < mesh.region[triangleOf(twin)];
    if (separates && !listed.has(halfEdge)) {
      kept.push({ halfEdge, from: mesh.triangles[halfEdge], to: mesh.destination(halfEdge), label: NONE });
    }
  }
  return kept;
}

/** Triangles and vertices keep their indices. Metrics and sizes are not yet set. */
export function toEditable(input: Mesh, segmentsLocked: boolean, curves?: Curves): EditableMesh {
  const mesh = new EditableMesh(segmentsLocked);
  const vertices = vertexCount(input);
  const index = new HalfEdgeIndex(input.triangles, vertices);
  mesh.reserveVertices(roomFor(vertices));
  for (let vertex = 0; vertex < vertices; vertex++) {
    mesh.source[mesh.addVertex(input.coords[2 * vertex], input.coords[2 * vertex + 1], FREE)] = vertex;
  }
  for (const [point, vertex] of input.points.vertices.entries()) mesh.markPoint(vertex, input.points.labelOf[point]);
  mesh.elements = elementCount(input);
  mesh.triangleSlots = mesh.elements;
  mesh.reserveTriangles(roomFor(mesh.elements));
  mesh.triangles.set(input.triangles);
  mesh.twins.set(index.twins());
  mesh.segmentOf.fill(NONE);
  mesh.region.set(input.regions.labelOf);
  mesh.triangleFlags.fill(ORIGINAL | STALE);
  input.lines.labels.forEach((label: Label, index: number): void => {
    if (label === SEAM_LABEL) mesh.seamLabels.add(index);
  });
  separateFans(mesh);
  const kept = keptEdges(mesh, input.lines, index);
  if (curves) mesh.curveTolerance = curves.tolerance;
  pairSides(mesh, input, index, (): void => findSegments(mesh, curves ? claimCurves(mesh, kept, curves.pieces) : kept));
  return mesh;
}

function labelledLines(mesh: EditableMesh, newVertex: Int32Array, labels: Markers["labels"]): Markers {
  const vertices: number[] = [];
  const labelOf: number[] = [];
  for (let halfEdge = 0; halfEdge < 3 * mesh.triangleSlots; halfEdge++) {
    if (mesh.segmentOf[halfEdge] === NONE || !mesh.isAlive(triangleOf(halfEdge))) continue;
    const { label } = mesh.segments[mesh.segmentOf[halfEdge]];
    if (label === NONE || mesh.twins[halfEdge] > halfEdge) continue;
    const start = mesh.triangles[halfEdge];
    const end = mesh.triangles[nextHalfEdge(halfEdge)];
    const isForward = runsForward(mesh, halfEdge);
    vertices.push(newVertex[isForward ? start : end], newVertex[isForward ? end : start]);
    labelOf.push(label);
  }
  return { vertices: Int32Array.from(vertices), labelOf: Int32Array.from(labelOf), labels };
}

/** Indices in the exported mesh, for the vertices of `mesh` and for those of `input`. Copies of a vertex share one. */
interface Numbering {
  readonly newVertex: Int32Array;
  readonly newOfSource: Int32Array;
  readonly vertices: number;
}

export function exportedNumbering(mesh: EditableMesh, input: Mesh): Numbering {
  const newVertex = new Int32Array(mesh.vertexSlots).fill(NONE);
  const newOfSource = new Int32Array(vertexCount(input)).fill(NONE);
  let vertices = 0;
  for (let vertex = 0; vertex < mesh.vertexSlots; vertex++) {
    if (mesh.leaving[vertex] === NONE) continue;
    const source = mesh.source[vertex];
    const isCopy = source !== NONE && newOfSource[source] !== NONE;
    newVertex[vertex] = isCopy ? newOfSource[source] : vertices++;
    if (source !== NONE) newOfSource[source] = newVertex[vertex];
  }
  return { newVertex, newOfSource, vertices };
}

/** The present state as a mesh with the label tables and points of `input`, from which it was made. */
export function toMesh(mesh: EditableMesh, input: Mesh): Mesh {
  const { newVertex, newOfSource, vertices } = exportedNumbering(mesh, input);
  const coords = new Float64Array(2 * vertices);
  for (let vertex = 0; vertex < mesh.vertexSlots; vertex++) {
    if (newVertex[vertex] === NONE) continue;
    coords[2 * newVertex[vertex]] = mesh.coords[2 * vertex];
    coords[2 * newVertex[vertex] + 1] = mesh.coords[2 * vertex + 1];
  }
  const triangles = new Int32Array(3 * mesh.elements);
  const labelOf = new Int32Array(mesh.elements);
  for (let triangle = 0, element = 0; triangle < mesh.triangleSlots; triangle++) {
    if (!mesh.isAlive(triangle)) continue;
    for (let corner = 0; corner < 3; corner++) {
      triangles[3 * element + corner] = newVertex[mesh.triangles[3 * triangle + corner]];
    }
    labelOf[element++] = mesh.region[triangle];
  }
  return withPairsOf(input, {
    coords,
    triangles,
    regions: { labels: input.regions.labels, labelOf },
    lines: labelledLines(mesh, newVertex, input.lines.labels),
    points: { ...input.points, vertices: input.points.vertices.map((vertex: number): number => newOfSource[vertex]) },
  });
}
