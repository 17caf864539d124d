import type { Label } from "./mesh.ts";

/** A polyline that the mesh must follow. A closed one may repeat its first point or not. */
export interface Path {
  /** x0, y0, x1, y1, ... */
  readonly coords: Float64Array;
  readonly closed: boolean;
  /** One label for the whole path, or one an edge. Edges without a group are kept but carry no name. */
  readonly labels: readonly Label[];
  /** How messages refer to it, such as "hole 2 of feature 7". Without this, they count the outline's paths. */
  readonly description?: string;
}

/** The inside of `shell` less the insides of `holes`. Either winding. */
export interface Polygon {
  readonly shell: Path;
  readonly holes: readonly Path[];
}

/** A part of the domain with a label of its own. */
export interface OutlineRegion {
  readonly label: Label;
  readonly polygons: readonly Polygon[];
  /** It is no error if it lies outside the domain or under later regions. */
  readonly mayVanish?: boolean;
}

/** A domain before it is meshed. Its paths may touch, cross and overlap one another, but no ring may cross itself. */
export interface Outline {
  /** The domain is the union of these. */
  readonly polygons: readonly Polygon[];
  /** Clipped to the domain; where two overlap, the later wins. */
  readonly regions: readonly OutlineRegion[];
  /** Fixed lines, clipped to the domain. */
  readonly lines: readonly Path[];
  /** Fixed points: x0, y0, x1, y1, ... */
  readonly points: Float64Array;
  /** The labels of the first so many fixed points. The others have none. */
  readonly pointLabels?: readonly Label[];
  /** What the file says of x and y. "usually-degrees" is for one that is silent, in a format made for the globe. */
  readonly units?: "degrees" | "usually-degrees" | "lengths";
}

/** A point that stands for all that can be reached from it without crossing a segment. */
export interface Seed {
  readonly x: number;
  readonly y: number;
  readonly label?: Label;
}

/** A domain as loose segments, which may cross: it is all that they enclose, less the holes. Coordinates are finite. */
export interface Graph {
  /** x0, y0, x1, y1, ... A vertex that ends no segment is a fixed point. */
  readonly coords: Float64Array;
  /** One a vertex. Only fixed points keep theirs. */
  readonly vertexLabels: readonly Label[];
  /** Two vertices a segment. Those inside the domain are fixed lines. */
  readonly segments: Int32Array;
  readonly segmentLabels: readonly Label[];
  /** For segments on the boundary that have no label. */
  readonly boundaryLabel: Label;
  readonly holes: readonly Seed[];
  /** Where two stand for the same part, the later wins. */
  readonly regions: readonly Seed[];
  /** The domain is only the parts that `regions` stand for. */
  readonly regionsOnly?: boolean;
}

/** The least x and y of some lists of points, then the greatest. */
export function boundsOf(pointLists: readonly Float64Array[]): number[] {
  const bounds = [Infinity, Infinity, -Infinity, -Infinity];
  for (const coords of pointLists) {
    for (let at = 0; at < coords.length; at++) {
      bounds[at % 2] = Math.min(bounds[at % 2], coords[at]);
      bounds[2 + (at % 2)] = Math.max(bounds[2 + (at % 2)], coords[at]);
    }
  }
  return bounds;
}
