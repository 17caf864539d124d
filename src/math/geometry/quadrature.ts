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

/** As `TriangleRule`, with four barycentric coordinates a point. */
export type TetrahedronRule = TriangleRule;

function fourteenPointRule(): TetrahedronRule {
  const weights: number[] = [];
  const points: number[] = [];
  // Two orbits of points on the lines from the centroid to the corners, and one on those to the edges' middles.
  for (const [triple, weight] of [
    [0.3108859192633006, 0.11268792571801585],
    [0.09273525031089122, 0.07349304311636196],
  ]) {
    for (let corner = 0; corner < 4; corner++) {
      weights.push(weight);
      points.push(...[triple, triple, triple, triple].fill(1 - 3 * triple, corner, corner + 1));
    }
  }
  const far = 0.04550370412564965;
  for (let first = 0; first < 4; first++) {
    for (let second = first + 1; second < 4; second++) {
      const point = [far, far, far, far];
      point[first] = point[second] = 0.5 - far;
      weights.push(0.042546020777081466);
      points.push(...point);
    }
  }
  return { weights: Float64Array.from(weights), points: Float64Array.from(points) };
}

/** The symmetric 14-point rule, exact to degree 5. Its weights are positive, so a mean of definite tensors is definite. */
export const TETRAHEDRON_RULE: TetrahedronRule = fourteenPointRule();
