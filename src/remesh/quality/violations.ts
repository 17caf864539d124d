import { type ElementCondition, passes } from "../../contract/condition.ts";
import type { RemeshSettings } from "../../contract/remeshing.ts";
import { ElementProbe } from "../../field/element.ts";
import { elementCount, type Mesh } from "../../mesh/mesh.ts";

/** The number of elements that violate any of `parts`. As in the analysis, one without area does. */
export function countViolations(mesh: Mesh, parts: readonly ElementCondition[], settings: RemeshSettings): number {
  const probe = new ElementProbe(settings.field);
  let violations = 0;
  for (let element = 0; element < elementCount(mesh) && parts.length > 0; element++) {
    probe.load(mesh, element);
    let margin = Number.POSITIVE_INFINITY;
    for (const part of parts) margin = Math.min(margin, part.margin(probe));
    if (!(probe.area > 0 && passes(margin, settings.tolerance))) violations++;
  }
  return violations;
}
