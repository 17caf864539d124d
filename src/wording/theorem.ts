import type { Analysis } from "../analysis/analysis.ts";
import { ROUNDING_MARGIN } from "../field/right-angle.ts";
import type { Condition } from "../plugin/condition.ts";
import type { Scheme } from "../plugin/scheme.ts";
import { counted, rounded } from "./numbers.ts";

/** Whether a condition holds up to rounding, whatever the tolerance. */
export function holdsStrictly({ conditions }: Analysis, id: string): boolean {
  return conditions[id].worstMargin >= -ROUNDING_MARGIN;
}

/** The condition's theorem, if its hypotheses hold. One that rests on estimates is checked by the weaker that it implies. */
export function theoremOf(analysis: Analysis, { id, guarantee, fallback = id }: Condition): string | undefined {
  const implied = analysis.lipschitz === "estimate" && fallback in analysis.conditions ? fallback : id;
  return holdsStrictly(analysis, id) && holdsStrictly(analysis, implied) ? guarantee : undefined;
}

/** Warnings for a mesh that passes, yet is not known to keep the maximum principle. */
export function doubtsOf(analysis: Analysis, { defaultCondition }: Scheme): string[] {
  const { condition, conditions, violations, tolerance } = analysis;
  if (violations > 0) return [];
  if (!holdsStrictly(analysis, condition)) {
    const worst = `its worst margin is ${rounded(conditions[condition].worstMargin)}`;
    return [`"${condition}" passes only by the tolerance of ${tolerance}: ${worst}, so no theorem covers this mesh`];
  }
  const unsafe = conditions[defaultCondition].violations;
  if (unsafe === 0) return [];
  return [
    `"${condition}" passes, but the scheme's own "${defaultCondition}" is violated on ${counted(unsafe, "element")}`,
  ];
}
