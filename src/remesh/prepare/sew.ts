// Remeshed one by one, the two sides of a crack would end with hanging nodes. So a crack is sewn into an interior line,
// a seam, whose label stands for what both sides carried. `partSeams` opens it again.

import { append } from "../../base/lists.ts";
import { dropUnusedVertices } from "../../mesh/build/build.ts";
import { CRACK_MISMATCH, matchCrackSides } from "../../mesh/check/crack-sides.ts";
import { HalfEdgeIndex, NONE, nextHalfEdge } from "../../mesh/half-edges.ts";
import { type Label, type Markers, type Mesh, vertexCount } from "../../mesh/mesh.ts";

/** The label of every seam, known by its identity. It outlasts remeshing, which keeps the table of labels. */
export const SEAM_LABEL: Label = [];

/** The line on one side of a crack: its label or `NONE`, and whether it runs counter-clockwise round its triangle. */
export interface Side {
  readonly label: number;
  readonly isForward: boolean;
}

/** The sides to the left and the right of a seam. */
export type Seam = readonly [Side, Side];

/** A vertex of the cracked mesh, known by a boundary edge that leaves it for `toward`. */
export interface Copy {
  readonly vertex: number;
  readonly toward: number;
}

export interface Sewn {
  readonly mesh: Mesh;
  readonly cracked: Mesh;
  /** By line label, counted from the end of the cracked mesh's table. */
  readonly seams: readonly Seam[];
  /** The copies at each point that sewing added, after those of the cracked mesh, to keep a vertex in place. */
  readonly anchors: readonly (readonly Copy[])[];
}

/** An edge of a seam, between vertices that stand for their copies. */
interface Stitch {
  readonly from: number;
  readonly to: number;
  readonly seam: number;
}

function rankOf({ label, isForward }: Side): number {
  return 2 * label + Number(isForward);
}

/** The seam vertices that must stay: all but those where two plain copies lie between two like stitches. */
function chooseAnchors(
  stitches: readonly Stitch[],
  seams: readonly Seam[],
  copiesAt: ReadonlyMap<number, Copy[]>,
  points: ReadonlySet<number>,
): number[] {
  const stitchesAt = new Map<number, Stitch[]>();
  for (const stitch of stitches) for (const end of [stitch.from, stitch.to]) append(stitchesAt, end, stitch);
  const anchors = new Set<number>();
  const undivided = new Set<number>();
  for (const [vertex, [first, second, third]] of stitchesAt) {
    const copies = (copiesAt.get(vertex) ?? []).map((copy: Copy): number => copy.vertex);
    if (new Set(copies).size < Math.max(2, copies.length)) undivided.add(vertex);
    const [left, right] = seams[first.seam];
    const goesOn =
      second?.seam === first.seam &&
      third === undefined &&
      ((first.to === vertex) === (second.from === vertex) || rankOf(left) === rankOf(right));
    const isPlain = copies.length === 2 && !copies.some((copy: number): boolean => points.has(copy));
    if (!goesOn || !isPlain || undivided.has(vertex)) anchors.add(vertex);
  }
  // A crack between two tips would close if it became a single edge.
  for (const tip of undivided) {
    for (let stitch of stitchesAt.get(tip) ?? []) {
      const inner: number[] = [];
      let vertex = stitch.from + stitch.to - tip;
      for (; !anchors.has(vertex); vertex = stitch.from + stitch.to - vertex) {
        inner.push(vertex);
        const pair = stitchesAt.get(vertex) ?? [];
        stitch = pair[pair[0] === stitch ? 1 : 0];
      }
      if (undivided.has(vertex) && inner.length > 0) anchors.add(inner[inner.length >> 1]);
    }
  }
  return [...anchors];
}

/** `markers` with more items, whose `labelOf` counts from the end of its table. */
function extended(markers: Markers, vertices: number[], labelOf: number[], labels: Label[]): Markers {
  const added = labelOf.map((label: number): number => markers.labels.length + label);
  return {
    vertices: Int32Array.from([...markers.vertices, ...vertices]),
    labelOf: Int32Array.from([...markers.labelOf, ...added]),
    labels: [...markers.labels, ...labels],
  };
}

/** The mesh with its cracks sewn, if it has any. Triangles keep their order. */
export function sewCracks(cracked: Mesh): Sewn | undefined {
  const { triangles, lines } = cracked;
  const index = new HalfEdgeIndex(triangles, vertexCount(cracked));
  const boundary = index.boundary();
  const { welded, facing } = matchCrackSides(cracked, boundary, CRACK_MISMATCH);
  if (facing.every((other: number): boolean => other === NONE)) return undefined;

  const lineOn = new Map<number, number>();
  for (let line = 0; line < lines.labelOf.length; line++) {
    lineOn.set(index.findEdge(lines.vertices[2 * line], lines.vertices[2 * line + 1]), line);
  }

  // Only vertices on a crack are joined: parts that merely touch stay apart.
  const joined = Int32Array.from({ length: vertexCount(cracked) }, (_: unknown, vertex: number): number => vertex);
  const firstAt = new Map<number, number>();
  const sewnLines = new Set<number | undefined>();
  boundary.forEach((halfEdge: number, edge: number): void => {
    if (facing[edge] === NONE) return;
    sewnLines.add(lineOn.get(halfEdge));
    [triangles[halfEdge], triangles[nextHalfEdge(halfEdge)]].forEach((vertex: number, end: number): void => {
      joined[vertex] = firstAt.get(welded[2 * edge + end]) ?? vertex;
      firstAt.set(welded[2 * edge + end], joined[vertex]);
    });
  });

  const sideOf = (halfEdge: number): Side => {
    const line = lineOn.get(halfEdge);
    if (line === undefined) return { label: NONE, isForward: true };
    return { label: lines.labelOf[line], isForward: lines.vertices[2 * line] === triangles[halfEdge] };
  };
  const seams: Seam[] = [];
  const seamByKey = new Map<string, number>();
  const stitches: Stitch[] = [];
  const copiesAt = new Map<number, Copy[]>();
  boundary.forEach((halfEdge: number, edge: number): void => {
    const [vertex, toward] = [triangles[halfEdge], triangles[nextHalfEdge(halfEdge)]];
    append(copiesAt, joined[vertex], { vertex, toward });
    if (facing[edge] === NONE) return;
    const [left, right] = [sideOf(halfEdge), sideOf(boundary[facing[edge]])];
    if ((rankOf(left) - rankOf(right) || edge - facing[edge]) > 0) return;
    const key = `${rankOf(left)} ${rankOf(right)}`;
    const seam = seamByKey.get(key) ?? seams.push([left, right]) - 1;
    seamByKey.set(key, seam);
    stitches.push({ from: joined[vertex], to: joined[toward], seam });
  });
  const anchors = chooseAnchors(stitches, seams, copiesAt, new Set(cracked.points.vertices));

  const sewnTriangles = triangles.map((vertex: number): number => joined[vertex]);
  const { coords, newIndex } = dropUnusedVertices(cracked.coords, sewnTriangles);
  const renumbered = (markers: Markers): Markers => ({
    ...markers,
    vertices: markers.vertices.map((vertex: number): number => newIndex[joined[vertex]]),
  });
  const otherLines = {
    labels: lines.labels,
    vertices: lines.vertices.filter((_: number, end: number): boolean => !sewnLines.has(end >> 1)),
    labelOf: lines.labelOf.filter((_: number, line: number): boolean => !sewnLines.has(line)),
  };
  const ends = stitches.flatMap(({ from, to }: Stitch): number[] => [from, to]);
  const seamOf = stitches.map(({ seam }: Stitch): number => seam);
  const mesh = {
    coords,
    triangles: sewnTriangles,
    regions: cracked.regions,
    lines: renumbered(extended(otherLines, ends, seamOf, Array(seams.length).fill(SEAM_LABEL))),
    points: renumbered(extended(cracked.points, anchors, Array(anchors.length).fill(0), [[]])),
  };
  return { mesh, cracked, seams, anchors: anchors.map((vertex: number): Copy[] => copiesAt.get(vertex) ?? []) };
}
