import { type AnyPosition, cellsOf, dimensionOf, type Position } from "../mesh/mesh.ts";
import type { AnyResult } from "./result.ts";
import type { ValueSet, Verification } from "./verification.ts";

/** A value of the solution that lies outside the bounds. */
export interface Excess<At extends AnyPosition = Position> {
  readonly at: At;
  readonly kind: "overshoot" | "undershoot";
}

export function valuesOn({ solution }: AnyResult, place: ValueSet["name"]): Float64Array | undefined {
  return solution?.find(({ name }: ValueSet<AnyPosition>): boolean => name === place)?.values;
}

/** One value an element: its own, or else the mean of its corners'. None without a solve. */
export function solutionByElement(result: AnyResult): Float64Array | undefined {
  const own = valuesOn(result, "elements");
  const nodes = valuesOn(result, "nodes");
  if (own !== undefined || nodes === undefined) return own;
  const cells = cellsOf(result.mesh);
  const corners = dimensionOf(result.mesh) + 1;
  const means = new Float64Array(cells.length / corners);
  for (let cell = 0; cell < means.length; cell++) {
    for (let at = corners * cell; at < corners * (cell + 1); at++) means[cell] += nodes[cells[at]];
    means[cell] /= corners;
  }
  return means;
}

/**
 * Every value that passes the bounds of the whole mesh by more than rounding. The worst place comes first, even if it
 * passes only the narrower bounds of its own part of the mesh.
 */
export function* findExcesses<At extends AnyPosition = Position>({
  verification,
  solution = [],
}: {
  readonly verification?: Verification<At>;
  readonly solution?: readonly ValueSet<At>[];
}): Generator<Excess<At>> {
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
      if (at.some((value: number, axis: number): boolean => value !== worst?.[axis]))
        yield { at, kind: isAbove ? "overshoot" : "undershoot" };
    }
  }
}
