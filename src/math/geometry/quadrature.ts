/** A quadrature rule on a triangle. The weights sum to 1, so it gives averages. */
export interface TriangleRule {
  readonly weights: Float64Array;
  /** Three barycentric coordinates a point. */
  readonly points: Float64Array;
}

function radonRule(): TriangleRule {
  const weights = [9 / 40];
  const points = [1 / 3, 1 / 3, 1 / 3];
  for (const root of [-Math.sqrt(15), Math.sqrt(15)]) {
    const twin = (6 + root) / 21;
    const odd = 1 - 2 * twin;
    const weight = (155 + root) / 1200;
    weights.push(weight, weight, weight);
    points.push(odd, twin, twin, twin, odd, twin, twin, twin, odd);
  }
  return { weights: Float64Array.from(weights), points: Float64Array.from(points) };
}

/** Radon's 7-point rule, exact to degree 5. The analyzer and the solvers all use it. */
export const TRIANGLE_RULE: TriangleRule = radonRule();

/** `TRIANGLE_RULE` on each of the `divisions`^2 similar pieces of a triangle. */
export function compositeRule(divisions: number): TriangleRule {
  const weights: number[] = [];
  const points: number[] = [];
  const addPiece = (row: number, column: number, direction: number): void => {
    TRIANGLE_RULE.weights.forEach((weight: number, point: number): void => {
      const first = (row + direction * TRIANGLE_RULE.points[3 * point]) / divisions;
      const second = (column + direction * TRIANGLE_RULE.points[3 * point + 1]) / divisions;
      weights.push(weight / divisions ** 2);
      points.push(first, second, 1 - first - second);
    });
  };
  for (let row = 0; row < divisions; row++) {
    for (let column = 0; row + column < divisions; column++) {
      addPiece(row, column, 1);
      if (row + column < divisions - 1) addPiece(row + 1, column + 1, -1);
    }
  }
  return { weights: Float64Array.from(weights), points: Float64Array.from(points) };
}
