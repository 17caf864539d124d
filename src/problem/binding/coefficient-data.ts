// Velocities, reaction rates, storage and initial values from fields.

import { FieldSampler } from "../../field/data/sampler.ts";
import { ROUNDING_MARGIN } from "../../field/right-angle.ts";
import { NONE } from "../../mesh/half-edges.ts";
import { type AnyMesh, cellsOf, dimensionOf, isVolume, type MeshField } from "../../mesh/mesh.ts";
import { XY_PLANE } from "../../mesh/plane.ts";
import { chooseField, type DataRequest, type DataSources, describeItem, type ForeignField } from "../data.ts";
import type { FieldData, Formula } from "../problem.ts";
import { LOWER_BOUNDS, type Requirement, type Scope } from "../scope.ts";
import type { TermContext } from "../transport.ts";

/** Reads a field on the cells that it came with: linear between nodal values, and constant on a cell. */
export function fieldReader(scope: Scope, mesh: AnyMesh, sources: DataSources): TermContext["read"] {
  const own = new FieldSampler(mesh);
  return (request: DataRequest<FieldData>, region: number, kind: Requirement | "vector"): Formula[] => {
    const stored = chooseField(scope, request, mesh.fields ?? [], "the mesh", sources.names.get(request.form));
    const foreign = sources.foreign.find(({ field }: ForeignField): boolean => field.name === stored.name);
    const { sampler, field } = foreign ?? { sampler: own, field: stored };
    const reject = (reason: string): never =>
      scope.reject("invalid-problem", request.path, `"${field.name}" ${reason}`);
    const weights = componentWeights(field, mesh, kind === "vector", reject);
    checkValues(stored, mesh, region, kind === "vector" ? "finite" : kind, reject);
    const noise =
      ROUNDING_MARGIN * field.values.reduce((most: number, value: number): number => Math.max(most, value || 0), 0);
    const values = new Float64Array(field.components);
    return weights.map(
      (weight: readonly number[]): Formula =>
        (x: number, y: number, z: number = 0): number => {
          sampler.seekPoint(x, y, z, foreign ? NONE : region);
          sampler.read(field, values, 0);
          let sum = 0;
          for (let part = 0; part < values.length; part++) sum += weight[part] * values[part];
          // Between values of 0, rounding may give one just below.
          return kind === "non-negative" && sum < 0 && sum > -noise ? 0 : sum;
        },
    );
  };
}

/** Each wanted component as a sum of the field's. On a plane mesh, two are in its own axes and three in space. */
function componentWeights(
  { components, isTensor }: MeshField,
  mesh: AnyMesh,
  isVector: boolean,
  reject: (reason: string) => never,
): (readonly number[])[] {
  if (!isVector)
    return components === 1 ? [[1]] : reject(`has ${components} components, but a single number is needed.`);
  if (isTensor || components < dimensionOf(mesh) || components > 3)
    reject(`is no vector of ${isVolume(mesh) ? "3" : "2 or 3"} components.`);
  if (isVolume(mesh)) return [XY_PLANE.u, XY_PLANE.v, [0, 0, 1]];
  const { u, v } = (components === 3 && mesh.plane) || XY_PLANE;
  return [u, v];
}

function checkValues(
  field: MeshField,
  mesh: AnyMesh,
  region: number,
  required: Requirement,
  reject: (reason: string) => never,
): void {
  const { values, components, on } = field;
  const [cells, corners] = [cellsOf(mesh), dimensionOf(mesh) + 1];
  for (let slot = 0; slot < cells.length; slot++) {
    const element = Math.floor(slot / corners);
    if (mesh.regions.labelOf[element] !== region) continue;
    const item = on === "elements" ? element : cells[slot];
    for (let at = components * item; at < components * (item + 1); at++) {
      if (values[at] > LOWER_BOUNDS[required] && values[at] < Infinity) continue;
      reject(`is ${values[at]} ${describeItem(mesh, field, item)}, but must be a ${required} number.`);
    }
  }
}
