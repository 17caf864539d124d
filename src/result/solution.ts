import type { Result } from "./result.ts";
import type { ValueSet } from "./verification.ts";

/** A value of the solution that lies outside the bounds. */
export interface Excess {
  readonly at: readonly [number, number];
  readonly kind: "overshoot" | "undershoot";
}

export function valuesOn({ solution }: Result, place: ValueSet["name"]): Float64Array | undefined {
  return solution?.find(({ name }: ValueSet): boolean => name === place)?.values;
}

/** One value an element: its own, or else the mean of its corners'. None without a solve. */
export function solutionByElement(result: Result): Float64Array | undefined {
  const own = valuesOn(result, "elements");
  const nodes = valuesOn(result, "nodes");
  if (own !== undefined || nodes === undefined) return own;
  const { triangles } = result.mesh;
  const means = new Float64Array(triangles.length / 3);
  for (let first = 0; first < triangles.length; first += 3) {
    means[first / 3] = (nodes[triangles[first]] + nodes[triangles[first + 1]] + nodes[triangles[first + 2]]) / 3;
  }
  return means;
}

/**
 * Every value that passes the bounds of the whole mesh by more than rounding. The worst place comes first, even if it
 * passes only the narrower bounds of its own part of the mesh.
 */
export function* findExcesses({ verification, solution = [] }: Result): Generator<Excess> {
  if (verification === undefined) return;
  const { bounds, noise, overshootAt, undershootAt } = verification;
  if (overshootAt) yield { at: overshootAt, kind: "overshoot" };
  if (undershootAt) yield { at: undershootAt, kind: "undershoot" };
  const upper = overshootAt ? (bounds.upper ?? Infinity) + noise : Infinity;
  const lower = undershootAt ? (bounds.lower ?? -Infinity) - noise : -Infinity;
  for (const set of solution) {
    for (let index = 0; index < set.values.length; index++) {
      const isAbove = set.values[index] > upper;
      if (!(isAbove || set.values[index] < lower)) continue;
      const at = set.locate(index);
      const worst = isAbove ? overshootAt : undershootAt;
      if (at[0] !== worst?.[0] || at[1] !== worst[1]) yield { at, kind: isAbove ? "overshoot" : "undershoot" };
    }
  }
}
