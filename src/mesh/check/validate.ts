import { describePoint, MonomeshError } from "../../base/errors.ts";
import { orientationOf } from "../../math/geometry/predicates.ts";
import { HalfEdgeIndex, NONE, nextHalfEdge, triangleOf } from "../half-edges.ts";
import { centroidOf } from "../measure.ts";
import { type AnyMesh, elementCount, elementId, isVolume, type Mesh, vertexCount, vertexId } from "../mesh.ts";
import { describeVertex, isFlat } from "../vertices.ts";
import { findBoundaryFault } from "./boundary-faults.ts";
import { checkedVolumeBoundary } from "./volume/validate.ts";

export interface ValidationOptions {
  /** Also refuse flat triangles, which a user's mesh may have and a finished one may not. No tetrahedron may be flat. */
  readonly strict?: boolean;
}

/**
 * Throws an "invalid-mesh" error for folded or overlapping cells, non-manifold sides and hanging nodes. Cracks with
 * coincident nodes on their two sides are legal, and so are parts that touch at a point.
 */
export function validateMesh(mesh: AnyMesh, options: ValidationOptions = {}): void {
  checkedBoundary(mesh, options);
}

/** Validates the mesh, and returns the boundary half-edges or half-faces that this finds on the way. */
export function checkedBoundary(mesh: AnyMesh, { strict = false }: ValidationOptions = {}): number[] {
  if (isVolume(mesh)) return checkedVolumeBoundary(mesh);
  checkAreas(mesh, strict);
  const boundary = checkEdges(mesh);
  const fault = findBoundaryFault(mesh, boundary);
  if (fault !== undefined) throw new MonomeshError("invalid-mesh", fault);
  return boundary;
}

function checkAreas(mesh: Mesh, strict: boolean): void {
  const { coords, triangles } = mesh;
  for (let element = 0, count = elementCount(mesh); element < count; element++) {
    const a = triangles[3 * element];
    const b = triangles[3 * element + 1];
    const c = triangles[3 * element + 2];
    if (orientationOf(coords, a, b, c) > 0) continue;
    const flat = isFlat(coords, a, b, c);
    if (flat && !strict) continue;
    const triangle = `triangle ${elementId(mesh, element)} at ${describePoint(...centroidOf(mesh, element))}`;
    throw new MonomeshError("invalid-mesh", `${triangle} ${flat ? "has no area" : "is folded over"}`);
  }
}

/** Checks that each edge has at most one triangle on each side, and returns the boundary half-edges. */
function checkEdges(mesh: Mesh): number[] {
  const { triangles } = mesh;
  const index = new HalfEdgeIndex(triangles, vertexCount(mesh));
  const repeat = index.firstRepeat();
  if (repeat === NONE) return index.boundary();
  throw new MonomeshError(
    "invalid-mesh",
    describeCrowdedEdge(mesh, triangles[repeat], triangles[nextHalfEdge(repeat)]),
  );
}

function describeCrowdedEdge(mesh: Mesh, from: number, to: number): string {
  const { coords, triangles } = mesh;
  const sharing: number[] = [];
  for (let halfEdge = 0; halfEdge < triangles.length; halfEdge++) {
    const start = triangles[halfEdge];
    const end = triangles[nextHalfEdge(halfEdge)];
    if ((start === from && end === to) || (start === to && end === from)) sharing.push(triangleOf(halfEdge));
  }
  const node = (vertex: number): string => `node ${vertexId(mesh, vertex)} at ${describeVertex(coords, vertex)}`;
  const edge = `edge from ${node(from)} to ${node(to)}`;
  const ids = sharing.slice(0, 6).map((element: number): number => elementId(mesh, element));
  if (sharing.length === 2) return `triangles ${ids.join(" and ")} overlap: the mesh is folded over the ${edge}`;
  const list = `${ids.join(", ")}${sharing.length > ids.length ? ", ..." : ""}`;
  return `the ${edge} is non-manifold: ${sharing.length} triangles share it (${list}), so some of them overlap`;
}
