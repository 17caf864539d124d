import Flatbush from "flatbush";

/**
 * Returns a function that adds to a path each vertex of `paths` that lies on one of its edges, to within `reach`.
 * A projection bends an edge but only its ends are projected, so such a vertex would come to lie beside it.
 */
export function junctionAdder(
  paths: readonly Float64Array[],
  reach: number,
): (path: Float64Array, closed: boolean) => Float64Array {
  const count = paths.reduce((sum: number, { length }: Float64Array): number => sum + length / 2, 0);
  const vertices = new Float64Array(2 * count);
  const index = new Flatbush(count);
  for (const path of paths) {
    for (let at = 0; at < path.length; at += 2)
      vertices.set(path.subarray(at, at + 2), 2 * index.add(path[at], path[at + 1]));
  }
  index.finish();

  /** How far along the edge each such vertex lies, from 0 to 1, in order. */
  const junctionsOn = (x: number, y: number, dx: number, dy: number): number[] => {
    const length = Math.hypot(dx, dy);
    const [left, bottom] = [x + Math.min(0, dx) - reach, y + Math.min(0, dy) - reach];
    const found: number[] = [];
    for (const vertex of index.search(
      left,
      bottom,
      left + Math.abs(dx) + 2 * reach,
      bottom + Math.abs(dy) + 2 * reach,
    )) {
      const [east, north] = [vertices[2 * vertex] - x, vertices[2 * vertex + 1] - y];
      const along = (east * dx + north * dy) / length;
      const isOn = Math.abs(east * dy - north * dx) <= reach * length;
      if (isOn && along > reach && along < length - reach) found.push(along / length);
    }
    found.sort((one: number, other: number): number => one - other);
    return found.filter((share: number, at: number): boolean => at === 0 || (share - found[at - 1]) * length > reach);
  };

  return (path: Float64Array, closed: boolean): Float64Array => {
    const coords: number[] = [];
    for (let at = 0; at < path.length; at += 2) {
      const [x, y, next] = [path[at], path[at + 1], (at + 2) % path.length];
      coords.push(x, y);
      if (next === 0 && !closed) break;
      const [dx, dy] = [path[next] - x, path[next + 1] - y];
      for (const share of junctionsOn(x, y, dx, dy)) coords.push(x + share * dx, y + share * dy);
    }
    return Float64Array.from(coords);
  };
}
