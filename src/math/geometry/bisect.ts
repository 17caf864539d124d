/** The halves of a simplex, cut at the middle of its longest edge; none if that is at most `shortest`. */
export function bisect(corners: Float64Array, dimension: number, shortest = -Infinity): Float64Array[] {
  let longest = -Infinity;
  let ends = [0, dimension];
  for (let gap = dimension; 2 * gap <= corners.length; gap += dimension) {
    for (let from = 0; from < corners.length; from += dimension) {
      const to = (from + gap) % corners.length;
      const length = Math.hypot(
        corners[to] - corners[from],
        corners[to + 1] - corners[from + 1],
        dimension === 3 ? corners[to + 2] - corners[from + 2] : 0,
      );
      if (length > longest) {
        longest = length;
        ends = [from, to];
      }
    }
  }
  if (longest <= shortest) return [];
  return ends.map((moved: number): Float64Array => {
    const half = corners.slice();
    for (let axis = 0; axis < dimension; axis++)
      half[moved + axis] = (corners[ends[0] + axis] + corners[ends[1] + axis]) / 2;
    return half;
  });
}
