// A key that nothing reads must not pass unnoticed: the verdict would be for something else than was meant.

import { MonomeshError } from "../../base/errors.ts";
import { didYouMean, listWords } from "../../base/suggest.ts";
import type { FlatMesh } from "../../problem/problem.ts";

/** Those of a mesh and of a result's mesh, and what Delaunator adds. */
const MESH_KEYS = [
  ...["coords", "triangles", "regions", "lines", "points", "fields", "plane", "periodic", "vertexIds", "elementIds"],
  ...["listing", "dimension", "vertices", "area", "volume", "halfedges", "hull", "trianglesLen"],
];
const PROBLEM_KEYS = ["let", "domain", "mesh", "diffusion", "source", "boundary", "scheme", "condition", "size"];

export function refuseStrayKeys(given: object, known: readonly string[], noun: string, advice: string = ""): void {
  const stray = Object.keys(given).find((key: string): boolean => !known.includes(key));
  if (stray === undefined) return;
  const listing = `the ${noun}s are ${listWords(known)}${advice}`;
  throw new MonomeshError("usage", `unknown ${noun} "${stray}"; ${listing}.${didYouMean(stray, known)}`);
}

/** An instance of a triangulator's class has members of its own, so only a problem's keys are refused there. */
export function refuseStrayMeshKeys(mesh: FlatMesh): void {
  const isPlain = [Object.prototype, null].includes(Object.getPrototypeOf(mesh));
  for (const [key, value] of Object.entries(mesh)) {
    const isCount = key === "elements" && value === mesh.triangles?.length / 3;
    if (value === undefined || isCount || MESH_KEYS.includes(key) || key.startsWith("_")) continue;
    if (!isPlain && !PROBLEM_KEYS.includes(key)) continue;
    const advice = "Give a problem that holds the mesh: { mesh: { coords, triangles }, diffusion, ... }.";
    throw new MonomeshError("invalid-problem", `"${key}" is no part of a mesh, and would have no effect. ${advice}`);
  }
}
