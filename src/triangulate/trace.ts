import { append, countTo, selectRows } from "../base/collections.ts";
import { orientationOf } from "../math/geometry/predicates.ts";
import { HalfEdgeIndex, NONE, nextHalfEdge, triangleOf } from "../mesh/half-edges.ts";
import { type Label, type Mesh, vertexCount } from "../mesh/mesh.ts";
import type { Outline, OutlineRegion, Path, Polygon } from "../mesh/outline.ts";
import { weldVertices } from "../mesh/search/proximity.ts";
import { describeVertex } from "../mesh/vertices.ts";
import { NO_LABEL, toleranceOf } from "./segments.ts";

/** The outline that a mesh fills, with its labels. An outline has no cracks: their two sides would be joined. */
export function traceOutline(mesh: Mesh): Outline {
  const { coords, triangles, regions, lines, points } = mesh;
  const index = new HalfEdgeIndex(triangles, vertexCount(mesh));
  const twins = index.twins();
  const boundaryLabels = new Map<number, Label>();
  const chains: { vertices: number[]; labels: Label[] }[] = [];
  lines.labelOf.forEach((label: number, line: number): void => {
    const [from, to] = lines.vertices.subarray(2 * line, 2 * line + 2);
    const halfEdge = index.findEdge(from, to);
    if (twins[halfEdge] === NONE) {
      boundaryLabels.set(halfEdge, lines.labels[label]);
      return;
    }
    if (chains.at(-1)?.vertices.at(-1) !== from) chains.push({ vertices: [from], labels: [] });
    chains[chains.length - 1].vertices.push(to);
    chains[chains.length - 1].labels.push(lines.labels[label]);
  });

  const parts = polygonsByZone(mesh, twins, regions.labelOf, new Map());
  return {
    polygons: polygonsByZone(mesh, twins, new Int32Array(regions.labelOf.length), boundaryLabels).get(0) ?? [],
    regions: regions.labels
      .map((label: Label, region: number): OutlineRegion => ({ label, polygons: parts.get(region) ?? [] }))
      .filter(({ label, polygons }: OutlineRegion): boolean => label.length > 0 && polygons.length > 0),
    lines: chains.map(
      ({ vertices, labels }: (typeof chains)[number]): Path => ({
        coords: selectRows(coords, 2, vertices),
        closed: false,
        labels,
      }),
    ),
    points: selectRows(coords, 2, points.vertices),
    pointLabels: Array.from(points.labelOf, (label: number): Label => points.labels[label]),
  };
}

/** Describes a place where two vertices coincide, to within the rounding that an outline ignores, if there is one. */
export function findCrack({ coords }: Mesh): string | undefined {
  const reach = 2 * toleranceOf([coords]);
  const welded = weldVertices(coords, countTo(coords.length / 2), (): number => reach);
  const vertex = welded.findIndex((kept: number, index: number): boolean => kept !== index);
  return vertex === NONE ? undefined : describeVertex(coords, vertex);
}

/** One polygon for each connected set of triangles in the same zone. */
function polygonsByZone(
  mesh: Mesh,
  twins: Int32Array,
  zoneOf: Int32Array,
  edgeLabels: ReadonlyMap<number, Label>,
): Map<number, Polygon[]> {
  const isBorder = (halfEdge: number): boolean =>
    twins[halfEdge] === NONE || zoneOf[triangleOf(twins[halfEdge])] !== zoneOf[triangleOf(halfEdge)];
  const originOf = (halfEdge: number): number => mesh.triangles[halfEdge];
  const pathOf = (ring: readonly number[]): Path => ({
    coords: selectRows(mesh.coords, 2, ring.map(originOf)),
    closed: true,
    labels: ring.map((halfEdge: number): Label => edgeLabels.get(halfEdge) ?? NO_LABEL),
  });

  const polygons = new Map<number, Polygon[]>();
  const reached = new Uint8Array(zoneOf.length);
  const traced = new Uint8Array(twins.length);
  for (let first = 0; first < zoneOf.length; first++) {
    if (reached[first]) continue;
    reached[first] = 1;
    const rings: number[][] = [];
    const stack = [first];
    for (let triangle = stack.pop(); triangle !== undefined; triangle = stack.pop()) {
      for (let halfEdge = 3 * triangle; halfEdge < 3 * triangle + 3; halfEdge++) {
        if (isBorder(halfEdge)) {
          if (!traced[halfEdge]) rings.push(traceRing(halfEdge, twins, isBorder, traced));
        } else if (!reached[triangleOf(twins[halfEdge])]) {
          reached[triangleOf(twins[halfEdge])] = 1;
          stack.push(triangleOf(twins[halfEdge]));
        }
      }
    }
    const areas = rings.map((ring: readonly number[]): number => doubleArea(mesh, ring));
    const [shell] = rings.splice(areas.indexOf(areas.reduce((a: number, b: number): number => Math.max(a, b))), 1);
    append(polygons, zoneOf[first], { shell: pathOf(shell), holes: rings.map(pathOf) });
  }
  return polygons;
}

/** Turns round each vertex through the zone's own triangles, so that a ring may touch itself but never cross. */
function traceRing(
  start: number,
  twins: Int32Array,
  isBorder: (halfEdge: number) => boolean,
  traced: Uint8Array,
): number[] {
  const ring: number[] = [];
  for (let halfEdge = start; !traced[halfEdge]; ) {
    traced[halfEdge] = 1;
    ring.push(halfEdge);
    halfEdge = nextHalfEdge(halfEdge);
    while (!isBorder(halfEdge)) halfEdge = nextHalfEdge(twins[halfEdge]);
  }
  return ring;
}

/** Positive for the ring round a set of triangles, negative for those round its holes. */
function doubleArea({ coords, triangles }: Mesh, ring: readonly number[]): number {
  let sum = 0;
  for (const halfEdge of ring) {
    sum += orientationOf(coords, triangles[ring[0]], triangles[halfEdge], triangles[nextHalfEdge(halfEdge)]);
  }
  return sum;
}
