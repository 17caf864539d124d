import { type AnyMesh, cellsOf, dimensionOf, vertexCount } from "../mesh/mesh.ts";
import { findBoundary } from "../problem/boundary.ts";
import type { BoundaryCondition, Model } from "../problem/model.ts";
import { findSpots } from "../problem/spots.ts";

export function isDeclaredDirichlet(condition?: BoundaryCondition): boolean {
  return condition?.kind === "dirichlet" && !condition.isImplied;
}

/** 1 for each vertex at which the problem declares Dirichlet data. Nothing, if it declares none. */
export function exemptVertices(mesh: AnyMesh, model: Model): Uint8Array | undefined {
  const { facets = [], lines = [], points = [] } = model.inner ?? {};
  if (![model.defaultBoundary, ...model.boundary, ...facets, ...lines, ...points].some(isDeclaredDirichlet))
    return undefined;
  return fixedVertices(mesh, model, isDeclaredDirichlet);
}

/** 1 for each vertex of an edge or face whose condition `fixes`, and of a line or point with a value. */
export function fixedVertices(
  mesh: AnyMesh,
  model: Model,
  fixes: (condition: BoundaryCondition) => boolean,
): Uint8Array {
  const cells = cellsOf(mesh);
  const corners = dimensionOf(mesh) + 1;
  const isFixed = new Uint8Array(vertexCount(mesh));
  for (const [opposite, condition] of findBoundary(mesh, model).conditions) {
    if (!fixes(condition)) continue;
    const first = opposite - (opposite % corners);
    for (let at = first; at < first + corners; at++) if (at !== opposite) isFixed[cells[at]] = 1;
  }
  for (const { kind, vertices } of findSpots(mesh, model)) {
    if (kind === "dirichlet") for (const vertex of vertices) isFixed[vertex] = 1;
  }
  return isFixed;
}
