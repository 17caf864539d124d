import type { RegionTensor, ScalarField } from "../../field/fields.ts";
import { ConstantTensor, ConstantVolumeTensor } from "../../field/region-tensors.ts";
import { labelsInUse } from "../../mesh/labels.ts";
import { type AnyMesh, dimensionOf, isVolume, labelName } from "../../mesh/mesh.ts";
import { bindData, type DataRequest, type DataSources, NO_DATA } from "../data.ts";
import { type ByGroup, compileEquation, type TensorChoice } from "../equation.ts";
import type { Model, Resolution } from "../model.ts";
import type { CheckedProblem } from "../problem.ts";
import { Scope } from "../scope.ts";
import { bindTransport, dispersionIn, type TermContext, velocitiesOf } from "../transport.ts";
import { bindBoundary } from "./bind-boundary.ts";
import { fieldReader } from "./coefficient-data.ts";
import { GroupIndex } from "./groups.ts";

const DEFAULT_ELEMENTS = 2000;

type Choice = RegionTensor | DataRequest;

const ZERO: ScalarField = (): number => 0;

/** Looks up the problem's region and boundary names in a mesh. The model also serves that mesh's remeshings. */
export function bindModel(problem: CheckedProblem, mesh: AnyMesh, data: DataSources = NO_DATA): Model {
  const scope = new Scope(problem, dimensionOf(mesh));
  const equation = compileEquation(scope, problem.data);
  const regions = new GroupIndex(mesh.regions.labels, "region");

  const context: TermContext = {
    resolve: <Value>(values: ByGroup<Value>): (Value | undefined)[] => regions.resolve(values, scope),
    read: fieldReader(scope, mesh, data),
  };
  const transport = bindTransport(scope, problem.data, context);
  const flows = velocitiesOf(scope, problem.data, context);
  const isUsed = flows.length > 0 ? labelsInUse(mesh.regions) : [];
  const withFlow = (choice: TensorChoice | undefined, region: number): Choice | undefined => {
    if (choice === undefined || !("dispersion" in choice)) return choice;
    return isUsed[region] ? dispersionIn(scope, choice.dispersion, flows[region]) : undefined;
  };
  const choices = completeField(context.resolve(equation.diffusion).map(withFlow), mesh, scope);
  const diffusion = bindData(scope, choices, mesh, data);
  const sources = regions.resolve(equation.source, scope).map((field?: ScalarField): ScalarField => field ?? ZERO);
  const source: ScalarField =
    equation.source.named.size === 0
      ? (equation.source.fallback ?? ZERO)
      : (x: number, y: number, region: number, z?: number): number => sources[region](x, y, region, z);
  return { diffusion, source, ...(transport && { transport }), ...bindBoundary(equation.boundary, mesh, scope) };
}

/** How fine the problem wants a generated mesh. */
export function resolutionOf(problem: CheckedProblem): Resolution {
  const { size, elements = DEFAULT_ELEMENTS } = problem.data;
  return size === undefined ? { elements } : { size: new Scope(problem, 2).scalar(size, ["size"], "positive") };
}

/** Only a label that no element carries may go without a tensor. */
function completeField(tensors: readonly (Choice | undefined)[], mesh: AnyMesh, scope: Scope): Choice[] {
  const { labels, labelOf } = mesh.regions;
  const bare = labelOf.find((region: number): boolean => tensors[region] === undefined);
  if (bare !== undefined) {
    const reason =
      labels[bare].length === 0
        ? 'part of the domain is in no region, and has no tensor. Add "default".'
        : `the region "${labelName(labels[bare])}" has no tensor. Add it, or "default".`;
    scope.reject("invalid-problem", ["diffusion", "regions"], reason);
  }
  const identity = isVolume(mesh) ? new ConstantVolumeTensor([1, 1, 1, 0, 0, 0]) : new ConstantTensor(1, 0, 1);
  return tensors.map((tensor?: Choice): Choice => tensor ?? identity);
}
