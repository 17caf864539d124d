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
}
