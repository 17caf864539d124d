// A key that nothing reads must not pass unnoticed: the verdict would be for something else than was meant.

import { MonomeshError } from "../../base/errors.ts";
import { didYouMean, listWords } from "../../base/suggest.ts";
import { type AnyRawMesh, rawCells } from "../../mesh/build/raw.ts";
import { CELL_WORDS } from "../../mesh/mesh.ts";

/** Those of a mesh and of a result's mesh, and in the plane what Delaunator adds. */
const MESH_KEYS = [
  ...["coords", "regions", "lines", "points", "fields", "periodic", "vertexIds", "elementIds"],
  ...["listing", "dimension", "vertices"],
];
const PLANE_KEYS = [...MESH_KEYS, "triangles", "plane", "area", "halfedges", "hull", "trianglesLen"];
/** Triangles beside tetrahedra are refused when the mesh is built, with advice of their own. */
const VOLUME_KEYS = [...MESH_KEYS, "tetrahedra", "faces", "volume", "triangles"];
const PROBLEM_KEYS = ["let", "domain", "mesh", "diffusion", "source", "boundary", "scheme", "condition", "size"];

export function refuseStrayKeys(given: object, known: readonly string[], noun: string, advice: string = ""): void {
  const stray = Object.keys(given).find((key: string): boolean => !known.includes(key));
  if (stray === undefined) return;
  const listing = `the ${noun}s are ${listWords(known)}${advice}`;
  throw new MonomeshError("usage", `unknown ${noun} "${stray}"; ${listing}.${didYouMean(stray, known)}`);
}

/** An instance of a triangulator's class has members of its own, so only a problem's keys are refused there. */
export function refuseStrayMeshKeys(mesh: AnyRawMesh): void {
  const { cells, dimension } = rawCells(mesh);
  const known = dimension === 3 ? VOLUME_KEYS : PLANE_KEYS;
  const isPlain = [Object.prototype, null].includes(Object.getPrototypeOf(mesh));
  for (const [key, value] of Object.entries(mesh)) {
    const isCount = key === "elements" && value === cells?.length / (dimension + 1);
    if (value === undefined || isCount || known.includes(key) || key.startsWith("_")) continue;
    if (!isPlain && !PROBLEM_KEYS.includes(key)) continue;
    const advice = `Give a problem that holds the mesh: { mesh: { coords, ${CELL_WORDS[dimension].cells} }, diffusion, ... }.`;
    throw new MonomeshError("invalid-problem", `"${key}" is no part of a mesh, and would have no effect. ${advice}`);
  }
}
