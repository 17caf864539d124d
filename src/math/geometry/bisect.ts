/** The halves of a triangle or a segment, cut at the middle of its longest edge; none if that is at most `shortest`. */
export function bisect(corners: Float64Array, shortest = -Infinity): Float64Array[] {
  const next = (at: number): number => (at + 2) % corners.length;
  const length = (at: number): number =>
    Math.hypot(corners[next(at)] - corners[at], corners[next(at) + 1] - corners[at + 1]);
  let start = 0;
  for (let at = 2; at < corners.length; at += 2) if (length(at) > length(start)) start = at;
  if (length(start) <= shortest) return [];
  const middle = [0, 1].map((axis: number): number => (corners[start + axis] + corners[next(start) + axis]) / 2);
  return [start, next(start)].map((moved: number): Float64Array => {
    const half = corners.slice();
    half.set(middle, moved);
    return half;
  });
}
