import { triangleOf } from "../../mesh/half-edges.ts";
import type { EditableMesh } from "../editable/editable-mesh.ts";
import type { Assessor } from "../quality/assessor.ts";
import { type NormalEquations, Shape } from "../quality/shape.ts";

/** As a share of an edge. Small, as a ratio of a million magnifies a turn of the metric a million times. */
const DIFFERENCE_STEP = 1e-7;
/** Far from the origin, the step must also be many roundings of a coordinate. */
const ROUNDINGS = 1e3;

const trial = { coords: new Float64Array(6), metric: new Float64Array(3) };
const [here, there] = [new Shape(), new Shape()];
const slopes = new Float64Array(6);

/**
 * Adds the shape energy of a half-edge's triangle as a function of its origin, with the metric following the move.
 * Where the field turns quickly, that changes the angles more than the move itself does.
 */
export function lineariseWithTurning(
  mesh: EditableMesh,
  assessor: Assessor,
  halfEdge: number,
  equations: NormalEquations,
): void {
  const triangle = triangleOf(halfEdge);
  if (mesh.energy[triangle] === 0) return;
  const { coords } = trial;
  for (let axis = 0; axis < 2; axis++) {
    coords[axis] = mesh.coords[2 * mesh.triangles[halfEdge] + axis];
    coords[2 + axis] = mesh.coords[2 * mesh.destination(halfEdge) + axis];
    coords[4 + axis] = mesh.coords[2 * mesh.apex(halfEdge) + axis];
  }
  const x = coords[0];
  const y = coords[1];
  const step =
    DIFFERENCE_STEP * Math.sqrt(mesh.area(triangle)) + ROUNDINGS * Number.EPSILON * (Math.abs(x) + Math.abs(y));
  loadTrial(assessor, mesh.region[triangle], here);
  for (let axis = 0; axis < 2; axis++) {
    coords[axis] += step;
    loadTrial(assessor, mesh.region[triangle], there);
    slopes[axis] = (there.first - here.first) / step;
    slopes[2 + axis] = (there.second - here.second) / step;
    slopes[4 + axis] = (there.third - here.third) / step;
    coords[0] = x;
    coords[1] = y;
  }
  here.addTerms(assessor.comfortable, assessor.weightOf(triangle), slopes, equations);
}

function loadTrial(assessor: Assessor, region: number, shape: Shape): void {
  assessor.writeMetricOf(assessor.loadCorners(trial.coords, region), trial.metric, 0);
  shape.load(trial, 0, trial.coords[0], trial.coords[1], 1, 2);
}
