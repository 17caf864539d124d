import { rounded } from "../base/numbers.ts";
import { LENGTH_ROUNDING, longestEdgeOf } from "../mesh/edge-lengths.ts";
import type { AnyMesh } from "../mesh/mesh.ts";

/** What stretching the elements has cost, in the units of the coordinates. */
export interface LongestEdge {
  /** In the final mesh. */
  readonly length: number;
  /** In the mesh that was given, and `length` over that. */
  readonly before?: number;
  readonly growth?: number;
  /** The `maxEdge` that was asked for. */
  readonly limit?: number;
}

/** The error of linear elements goes with the squared edge, so from here on it may have doubled. */
const NOTABLE_GROWTH = Math.SQRT2;

export function measureLongestEdge(final: AnyMesh, given?: AnyMesh, limit?: number): LongestEdge {
  const length = longestEdgeOf(final);
  const before = given && (given === final ? length : longestEdgeOf(given));
  return {
    length,
    ...(before !== undefined && { before, growth: length / before }),
    ...(limit !== undefined && { limit }),
  };
}

export function isOverLimit(edge?: LongestEdge): edge is LongestEdge {
  return edge?.limit !== undefined && edge.length > LENGTH_ROUNDING * edge.limit;
}

/** A clause for the verdict. */
export function describeExcess({ length, limit }: LongestEdge): string {
  return `the longest edge, ${rounded(length, rounded(length) === String(limit) ? 10 : 4)}, is over --max-edge ${limit}`;
}

/** A line if the longest edge has grown enough to matter, and the user has not set its length. */
export function describeGrowth(edge?: LongestEdge): string[] {
  if (edge?.before === undefined || edge.limit !== undefined || edge.length < NOTABLE_GROWTH * edge.before) return [];
  const lengths = `from ${rounded(edge.before, 2)} to ${rounded(edge.length, 2)}`;
  return [`The longest edge grew ${lengths}, which can cost accuracy; --max-edge limits it.`];
}
