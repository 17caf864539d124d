import { TETRAHEDRON_EDGES } from "../mesh/mesh.ts";
import { singleStep } from "../mesh/precision.ts";

/** An edge that rounding may have changed by more than this share has fewer than three digits left. */
const HARMFUL_SHARE = 1e-3;
/** No step in single precision is more than this share of the number. */
const RELATIVE_STEP = 2 ** -23;
const TRIANGLE_EDGES = Int32Array.of(0, 1, 1, 2, 2, 0);

/** A warning if single precision is too coarse for the cells, as it is far from the origin. */
export function describeLostDigits(positions: Float64Array, cells: Int32Array, corners = 3): string | undefined {
  let worst = { share: HARMFUL_SHARE, node: 0, length: 0 };
  const ends = corners === 3 ? TRIANGLE_EDGES : TETRAHEDRON_EDGES;
  for (let first = 0; first < cells.length; first += corners) {
    for (let end = 0; end < ends.length; end += 2) {
      const from = 3 * cells[first + ends[end]];
      const to = 3 * cells[first + ends[end + 1]];
      let squared = 0;
      let bound = 0;
      for (let axis = 0; axis < 3; axis++) {
        const run = positions[to + axis] - positions[from + axis];
        squared += run * run;
        bound += Math.abs(run * positions[from + axis]) * RELATIVE_STEP;
      }
      if (bound <= worst.share * squared) continue;
      // To first order, a length changes by each axis's error times the edge's cosine with that axis.
      let change = 0;
      for (let axis = 0; axis < 3; axis++) {
        change += Math.abs(positions[to + axis] - positions[from + axis]) * singleStep(positions[from + axis]);
      }
      if (change > worst.share * squared) worst = { share: change / squared, node: from, length: Math.sqrt(squared) };
    }
  }
  if (worst.length === 0) return undefined;
  const place = Array.from(positions.subarray(worst.node, worst.node + 3));
  const step = Math.max(...place.map(singleStep));
  const short = (value: number, digits: number): number => Number(value.toPrecision(digits));
  return (
    `the coordinates are in single precision (float), which has steps of ${short(step, 3)} at ` +
    `(${place.map((value: number): number => short(value, 8)).join(", ")}), so an edge of length ${short(worst.length, 3)} ` +
    `there may be off by ${short(100 * worst.share, 2)}%; export the mesh from its source in double precision, or nearer to the origin`
  );
}
