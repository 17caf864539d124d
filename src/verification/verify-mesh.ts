import type { Scheme } from "../contract/scheme.ts";
import {
  type AnyMesh,
  type AnyPosition,
  elementCount,
  type Mesh,
  type VolumeMesh,
  type VolumePosition,
} from "../mesh/mesh.ts";
import type { Model } from "../problem/model.ts";
import type { Verification, VerifiedSolution } from "../result/verification.ts";
import { checkSolution } from "./check-solution.ts";
import { discretise } from "./discretise.ts";
import { Solver } from "./solver.ts";
import { testSources } from "./source-test.ts";
import { type GivenValues, listFixedValues, placeFixedValues, withoutData } from "./worst-case/other-data.ts";
import { findWorstCase } from "./worst-case/worst-case.ts";

/** Up to this many elements, a mesh also gets the tests whose work grows with the square and the cube of its size. */
const SMALL_MESH_LIMIT = 200;

/** Checks the maximum principle for the problem's data, or for `given` in its place, and then for any other data. */
export function verifyMesh(mesh: Mesh, model: Model, scheme: Scheme, given?: GivenValues): Promise<VerifiedSolution>;
export function verifyMesh(
  mesh: VolumeMesh,
  model: Model,
  scheme: Scheme,
  given?: GivenValues,
): Promise<VerifiedSolution<VolumePosition>>;
export function verifyMesh(
  mesh: AnyMesh,
  model: Model,
  scheme: Scheme,
  given?: GivenValues,
): Promise<VerifiedSolution<AnyPosition>>;
export async function verifyMesh(
  mesh: AnyMesh,
  model: Model,
  scheme: Scheme,
  given?: GivenValues,
): Promise<VerifiedSolution<AnyPosition>> {
  const system = discretise(mesh, given ? withoutData(model) : model, scheme);
  const ownValues = given ? placeFixedValues(system, given) : system.fixedValues;
  const solver = new Solver(system);
  const { verification, solution } = checkSolution(solver, system, ownValues);
  const { fixedValues, ...worstCase } = findWorstCase(solver);
  const small = elementCount(mesh) <= SMALL_MESH_LIMIT ? await testSmallMesh(solver, mesh, model, scheme) : {};
  return {
    verification: { ...verification, ...worstCase, ...small },
    solution,
    worstCaseData: fixedValues && listFixedValues(system, fixedValues),
  };
}

async function testSmallMesh(
  solver: Solver,
  mesh: AnyMesh,
  model: Model,
  scheme: Scheme,
): Promise<Pick<Verification<AnyPosition>, "ciarlet" | "sourceTest">> {
  // Loaded only now, as ml-matrix would add to the start of every run.
  const { testCiarlet } = await import("./ciarlet.ts");
  const ciarlet = testCiarlet(solver.matrix, solver.system.rowSums);
  return { ...(ciarlet && { ciarlet }), sourceTest: testSources(solver, mesh, model, scheme) };
}
