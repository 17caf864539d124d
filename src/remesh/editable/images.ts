// The images of a vertex or an edge are those that it is joined to when the periodic sides are.

import { NONE, nextHalfEdge, previousHalfEdge } from "../../mesh/half-edges.ts";

/** Segments of one family are periodic copies of one another. */
export interface PeriodicSide {
  readonly family: number;
  /** Whether it runs against the first of its family. */
  readonly isReversed: boolean;
}

/** An edge as an image of another. */
export interface EdgeImage {
  readonly halfEdge: number;
  /** Whether its origin is the image of the other's destination. */
  readonly isReversed: boolean;
}

interface Sided {
  readonly from: number;
  readonly to: number;
  readonly side?: PeriodicSide;
}

/** What finding images needs of a mesh. */
interface Imaged extends Readonly<Record<"nextImage" | "triangles" | "twins" | "segmentOf", Int32Array>> {
  readonly coords: Float64Array;
  readonly segments: readonly Sided[];
  spokesOf(vertex: number): number[];
}

const NO_IMAGES: readonly EdgeImage[] = [];

/** Makes one cycle of those of two vertices. */
export function joinImages({ nextImage }: Imaged, first: number, second: number): void {
  for (let image = nextImage[first]; image !== first; image = nextImage[image]) if (image === second) return;
  [nextImage[first], nextImage[second]] = [nextImage[second], nextImage[first]];
}

/** Whether a half-edge runs the same way as its segment. */
export function runsForward({ coords, triangles, segments, segmentOf }: Imaged, halfEdge: number): boolean {
  const { from, to } = segments[segmentOf[halfEdge]];
  const start = triangles[halfEdge];
  const end = triangles[nextHalfEdge(halfEdge)];
  const alongX = (coords[2 * end] - coords[2 * start]) * (coords[2 * to] - coords[2 * from]);
  return alongX + (coords[2 * end + 1] - coords[2 * start + 1]) * (coords[2 * to + 1] - coords[2 * from + 1]) > 0;
}

export function sideOf({ segments, segmentOf }: Imaged, halfEdge: number): PeriodicSide | undefined {
  return segmentOf[halfEdge] === NONE ? undefined : segments[segmentOf[halfEdge]].side;
}

/** One half-edge of each image of an edge. */
export function edgeImages(mesh: Imaged, halfEdge: number): readonly EdgeImage[] {
  const side = sideOf(mesh, halfEdge);
  if (side === undefined) return NO_IMAGES;
  const isForward = runsForward(mesh, halfEdge) !== side.isReversed;
  const images: EdgeImage[] = [];
  const consider = (edge: number, isReversed: boolean): void => {
    const other = sideOf(mesh, edge);
    if (other?.family !== side.family || mesh.segmentOf[edge] === mesh.segmentOf[halfEdge]) return;
    if ((runsForward(mesh, edge) !== other.isReversed) === (isForward !== isReversed))
      images.push({ halfEdge: edge, isReversed });
  };
  // The apex of a sector is its own image, so the origin is tried too.
  const origin = mesh.triangles[halfEdge];
  let vertex = origin;
  do {
    const spokes = mesh.spokesOf(vertex);
    for (const spoke of spokes) consider(spoke, false);
    const arriving = previousHalfEdge(spokes[spokes.length - 1]);
    if (mesh.twins[arriving] === NONE) consider(arriving, true);
    vertex = mesh.nextImage[vertex];
  } while (vertex !== origin);
  return images;
}

/** A half-edge's twin, or on a periodic side its image. */
export function across(mesh: Imaged, halfEdge: number): number {
  const twin = mesh.twins[halfEdge];
  return twin === NONE ? (edgeImages(mesh, halfEdge)[0]?.halfEdge ?? NONE) : twin;
}

/** Writes the point of a segment that is the image of x, y on another of its family. */
export function imagePoint(mesh: Imaged, own: number, other: number, x: number, y: number, out: Float64Array): void {
  const { coords, segments } = mesh;
  const { from, to, side } = segments[own];
  const dx = coords[2 * to] - coords[2 * from];
  const dy = coords[2 * to + 1] - coords[2 * from + 1];
  const along = ((x - coords[2 * from]) * dx + (y - coords[2 * from + 1]) * dy) / (dx * dx + dy * dy);
  const image = segments[other];
  const isAlike = side?.isReversed === image.side?.isReversed;
  const start = 2 * (isAlike ? image.from : image.to);
  const end = 2 * (isAlike ? image.to : image.from);
  out[0] = coords[start] + along * (coords[end] - coords[start]);
  out[1] = coords[start + 1] + along * (coords[end + 1] - coords[start + 1]);
}
