import { type Element, ElementProbe, type RegionTensor } from "monomesh/core";
import { CONDITIONS } from "../../../plugins/schemes/weak-galerkin/conditions.ts";
import { partsOf } from "../../../src/contract/condition.ts";
import { smallestEigenvalue } from "../../../src/math/geometry/tensor.ts";
import type { Point } from "../../support/weak-gradient.ts";

export type Components = [number, number, number];

export function principal(k1: number, k2: number, angle: number): Components {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return [k1 * cos * cos + k2 * sin * sin, (k1 - k2) * cos * sin, k1 * sin * sin + k2 * cos * cos];
}

/** A triangle and a tensor that is linear in x and y, for which L and lambda_min are known exactly. */
export interface Sample {
  corners: Point[];
  tensorAt(x: number, y: number): Components;
  lipschitz: number;
}

/** Roughly equilateral in the metric, with a tensor that changes across it by between a thousandth and nearly all of it. */
export function randomSample(random: () => number): Sample {
  const ratio = 30 ** random();
  const angle = 7 * random();
  const turn = 7 * random();
  const corners = [0, 1, 2].map((corner): Point => {
    const around = turn + (2 * Math.PI * corner) / 3 + 1.2 * random();
    const [along, across] = [Math.cos(around), Math.sin(around) / Math.sqrt(ratio)];
    return [along * Math.cos(angle) - across * Math.sin(angle), along * Math.sin(angle) + across * Math.cos(angle)];
  });
  const base = principal(ratio, 1, angle);
  const lipschitz = 0.9 * 1000 ** -random();
  const slope = principal(lipschitz, lipschitz * (2 * random() - 1), 7 * random());
  const direction = 7 * random();
  const tensorAt = (x: number, y: number): Components => {
    const distance = x * Math.cos(direction) + y * Math.sin(direction);
    return [base[0] + distance * slope[0], base[1] + distance * slope[1], base[2] + distance * slope[2]];
  };
  return { corners, tensorAt, lipschitz };
}

export function elementOf({ corners, tensorAt, lipschitz }: Sample): Element {
  const tensor: RegionTensor = {
    kind: "varying",
    certainty: "exact",
    sample(points, count, out) {
      for (let point = 0; point < count; point++)
        out.set(tensorAt(points[2 * point], points[2 * point + 1]), 3 * point);
    },
    variation(_corners, out) {
      out.lipschitz = lipschitz;
      // The least eigenvalue of a linear tensor is concave, so it is least at a corner.
      out.smallestEigenvalue = Math.min(...corners.map(([x, y]) => smallestEigenvalue(...tensorAt(x, y))));
    },
  };
  return new ElementProbe([tensor]).loadCorners(Float64Array.from(corners.flat()), 0, 1, 2, 0);
}

export function marginsOf(element: Element): Record<string, number> {
  return Object.fromEntries(
    CONDITIONS.map((condition) => [condition.id, Math.min(...partsOf(condition).map((part) => part.margin(element)))]),
  );
}
