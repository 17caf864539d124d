import { counted, rounded } from "../base/numbers.ts";
import { ROUNDING_MARGIN } from "../field/right-angle.ts";
import type { AnyPosition } from "../mesh/mesh.ts";
import type { Analysis } from "./analysis.ts";

/** What a condition says of itself. */
export interface ConditionInfo {
  /** The name in `--condition` and in results. */
  readonly id: string;
  /** What it asks of an element, in a few words. */
  readonly description: string;
  /** Its name as the subject of a line. With one, the summary gives it a line even if the verdict goes by another. */
  readonly title?: string;
  /** What it means if every element passes: a sentence for the summary that names the theorem, if there is one. */
  readonly guarantee?: string;
  /** What to do when repair cannot reach it. */
  readonly advice?: string;
  /** The id of a weaker condition, which repair aims at instead when this one needs too many elements. */
  readonly fallback?: string;
}

/** What the account of a result needs of a scheme. */
export interface SchemeInfo {
  readonly name: string;
  readonly conditions: readonly ConditionInfo[];
  readonly defaultCondition: string;
  readonly defaultVolumeCondition?: string;
  readonly terms?: { readonly condition: string };
}

/** The id of the condition that applies unless the user names another. */
export function defaultConditionOf(scheme: SchemeInfo, dimension: 2 | 3): string {
  return (dimension === 3 ? scheme.defaultVolumeCondition : undefined) ?? scheme.defaultCondition;
}

/** The default for the problem that was analyzed. */
export function usualCondition(scheme: SchemeInfo, { terms, worstElements }: Analysis<AnyPosition>): string {
  return (terms && scheme.terms?.condition) ?? defaultConditionOf(scheme, worstElements[0].at.length);
}

/** Whether a condition holds up to rounding, whatever the tolerance. */
export function holdsStrictly({ conditions }: Analysis<AnyPosition>, id: string): boolean {
  return conditions[id].worstMargin >= -ROUNDING_MARGIN;
}

/** The condition's theorem, if its hypotheses hold. One that rests on estimates is checked by the weaker that it implies. */
export function theoremOf(
  analysis: Analysis<AnyPosition>,
  { id, guarantee, fallback = id }: ConditionInfo,
): string | undefined {
  const implied = analysis.lipschitz === "estimate" && fallback in analysis.conditions ? fallback : id;
  if (guarantee === undefined || !holdsStrictly(analysis, id) || !holdsStrictly(analysis, implied)) return undefined;
  const { exempted = 0 } = analysis.conditions[id];
  if (exempted === 0) return guarantee;
  return (
    `${guarantee} This rests on an exemption: on ${counted(exempted, "element")}, an edge has a positive entry but ` +
    "declared Dirichlet data at both ends. So it holds only while those boundaries stay Dirichlet."
  );
}

/** Warnings for a mesh that passes, yet is not known to keep the maximum principle. */
export function doubtsOf(analysis: Analysis<AnyPosition>, scheme: SchemeInfo, { guarantee }: ConditionInfo): string[] {
  const { condition, conditions, violations, tolerance } = analysis;
  if (violations > 0 || analysis.diagnosis?.length) return [];
  if (!holdsStrictly(analysis, condition)) {
    const worst = `its worst margin is ${rounded(conditions[condition].worstMargin)}`;
    return [`"${condition}" passes only by the tolerance of ${tolerance}: ${worst}, so no theorem covers this mesh`];
  }
  const defaultCondition = usualCondition(scheme, analysis);
  const unsafe = conditions[defaultCondition].violations;
  // Of a condition without a guarantee, the account says as much.
  if (unsafe === 0 || guarantee === undefined) return [];
  return [
    `"${condition}" passes, but the scheme's own "${defaultCondition}" is violated on ${counted(unsafe, "element")}`,
  ];
}
