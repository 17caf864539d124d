import type { Condition } from "../contract/condition.ts";
import type { SchemeTerms } from "../contract/terms.ts";
import type { Certainty, RegionTensor } from "../field/fields.ts";
import { labelsInUse } from "../mesh/labels.ts";
import type { AnyMesh, AnyPosition } from "../mesh/mesh.ts";
import type { Model } from "../problem/model.ts";
import type { Assessment, PositionIn } from "../result/analysis.ts";
import { measureElements } from "./margins.ts";
import { gatherStatistics } from "./statistics.ts";
import { analyzeTerms } from "./terms/diagnose.ts";
import { findWorstElements } from "./worst.ts";

/** What a mesh is judged by. */
export interface Criteria {
  /** Every condition to report, `condition` among them. */
  readonly conditions: readonly Condition[];
  /** The one that the verdict goes by. */
  readonly condition: Condition;
  readonly tolerance: number;
  /** How the scheme takes the model's terms, if it has any. */
  readonly terms?: SchemeTerms;
}

/** Tests every condition on every element. */
export function assessMesh<Kind extends AnyMesh>(
  mesh: Kind,
  model: Model,
  criteria: Criteria,
): Assessment<PositionIn<Kind>>;
export function assessMesh(mesh: AnyMesh, model: Model, criteria: Criteria): Assessment<AnyPosition> {
  const { condition, tolerance } = criteria;
  const measurements = measureElements(mesh, model, criteria.conditions);
  const { margins, angles } = measurements;
  const { conditions, regions } = gatherStatistics(mesh, measurements, tolerance);
  const isUsed = labelsInUse(mesh.regions);
  const tensors = model.diffusion.filter((_: RegionTensor, region: number): boolean => isUsed[region] === 1);
  const { transport } = model;
  const { terms } = criteria;
  const whole = criteria.conditions.find(({ id }: Condition): boolean => id === terms?.condition);
  return {
    margins,
    tensors: measurements.tensors,
    analysis: {
      condition: condition.id,
      violations: conditions[condition.id].violations,
      tolerance,
      conditions,
      regions,
      angles,
      worstElements: findWorstElements(mesh, margins[condition.id]),
      piecewiseConstant: tensors.every(({ kind }: RegionTensor): boolean => kind === "constant" || kind === "cell"),
      lipschitz: leastCertain(tensors),
      ...(transport &&
        terms &&
        whole &&
        analyzeTerms({ mesh, model, transport, terms, condition: whole, margins: margins[whole.id], tolerance })),
    },
  };
}

/** Each element's margin under one condition, exemptions included, just as `assessMesh` finds it. */
export function conditionMargins(mesh: AnyMesh, model: Model, condition: Condition): Float64Array {
  return measureElements(mesh, model, [condition]).margins[condition.id];
}

function leastCertain(tensors: readonly RegionTensor[]): Certainty {
  const present = new Set(tensors.map(({ certainty }: RegionTensor): Certainty => certainty));
  if (present.has("estimate")) return "estimate";
  return present.has("bound") ? "bound" : "exact";
}
