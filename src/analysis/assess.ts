import type { Condition } from "../contract/condition.ts";
import type { Certainty, RegionTensor, TensorField } from "../field/fields.ts";
import { labelsInUse } from "../mesh/labels.ts";
import type { Mesh } from "../mesh/mesh.ts";
import type { Assessment } from "../result/analysis.ts";
import { measureElements } from "./margins.ts";
import { gatherStatistics } from "./statistics.ts";
import { findWorstElements } from "./worst.ts";

/** What a mesh is judged by. */
export interface Criteria {
  /** Every condition to report, `condition` among them. */
  readonly conditions: readonly Condition[];
  /** The one that the verdict goes by. */
  readonly condition: Condition;
  readonly tolerance: number;
}

/** Tests every condition on every element. */
export function assessMesh(mesh: Mesh, field: TensorField, criteria: Criteria): Assessment {
  const { condition, tolerance } = criteria;
  const measurements = measureElements(mesh, field, criteria.conditions);
  const { margins, angles } = measurements;
  const { conditions, regions } = gatherStatistics(mesh, measurements, tolerance);
  const isUsed = labelsInUse(mesh.regions);
  const tensors = field.filter((_: RegionTensor, region: number): boolean => isUsed[region] === 1);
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
    },
  };
}

function leastCertain(tensors: readonly RegionTensor[]): Certainty {
  const present = new Set(tensors.map(({ certainty }: RegionTensor): Certainty => certainty));
  if (present.has("estimate")) return "estimate";
  return present.has("bound") ? "bound" : "exact";
}
