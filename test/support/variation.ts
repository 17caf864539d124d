import { readFileSync } from "node:fs";
import { bindModel } from "../../src/problem/binding/bind.ts";
import { parseProblem } from "../../src/problem/file/load.ts";
import { UNIT_GRID } from "./problems.ts";

export const fixture = (name) => readFileSync(new URL(`../../fixtures/${name}`, import.meta.url), "utf8");
export const tensorOf = (name) =>
  bindModel(parseProblem(fixture(`problems/${name}.yaml`), name), UNIT_GRID).diffusion[0];

export function variationOf(tensor, corners) {
  const out = { lipschitz: Number.NaN, smallestEigenvalue: Number.NaN };
  tensor.variation(Float64Array.from(corners), out);
  return out;
}

const norm = (xx, xy, yy) => Math.abs(xx + yy) / 2 + Math.hypot((xx - yy) / 2, xy);
const DIRECTIONS = 12;

/**
 * L and lambda_min as a lattice of values shows them. L comes from difference quotients between points of the
 * triangle, less their rounding, so the true L is no smaller.
 */
export function denseVariation(tensor, [ax, ay, bx, by, cx, cy], divisions = 6) {
  const [points, values] = [new Float64Array(2 + 2 * DIRECTIONS), new Float64Array(3 + 3 * DIRECTIONS)];
  const dense = { lipschitz: 0, smallestEigenvalue: Infinity };
  const inradius =
    Math.abs((bx - ax) * (cy - ay) - (by - ay) * (cx - ax)) /
    (Math.hypot(bx - ax, by - ay) + Math.hypot(cx - ax, cy - ay) + Math.hypot(cx - bx, cy - by));
  const step = 1e-3 * inradius;
  for (let i = 0; i <= divisions; i++) {
    for (let j = 0; i + j <= divisions; j++) {
      const [s, t] = [0.001 + (0.997 * i) / divisions, 0.001 + (0.997 * j) / divisions];
      const [x, y] = [ax + s * (bx - ax) + t * (cx - ax), ay + s * (by - ay) + t * (cy - ay)];
      for (let point = 0; point <= DIRECTIONS; point++) {
        const [length, angle] = [point === 0 ? 0 : step, (Math.PI * point) / DIRECTIONS];
        points[2 * point] = x + length * Math.cos(angle);
        points[2 * point + 1] = y + length * Math.sin(angle);
      }
      tensor.sample(points, DIRECTIONS + 1, values);
      const [xx, xy, yy] = values;
      dense.smallestEigenvalue = Math.min(dense.smallestEigenvalue, xx + yy - norm(xx, xy, yy));
      for (let point = 1; point <= DIRECTIONS; point++) {
        const change = norm(values[3 * point] - xx, values[3 * point + 1] - xy, values[3 * point + 2] - yy);
        const distance = Math.hypot(points[2 * point] - x, points[2 * point + 1] - y);
        dense.lipschitz = Math.max(dense.lipschitz, (change - 1e-14 * (xx + yy)) / distance);
      }
    }
  }
  return dense;
}
