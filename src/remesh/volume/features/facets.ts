import { NONE } from "../../../mesh/half-edges.ts";
import { TETRAHEDRON_FACES, type VolumeMesh } from "../../../mesh/mesh.ts";
import { pairedTest } from "../../../mesh/periodic/paired.ts";
import type { EditableVolume } from "../editable/editable-volume.ts";
import { lengthOf, normalOf, unit, type Vector } from "./vectors.ts";

/** A face of the input that must be kept: on the boundary, between two regions, or labelled. */
export interface Facet {
  readonly vertices: readonly number[];
  /** The corners opposite it: one on the boundary, and else two. */
  readonly corners: readonly number[];
  readonly label: number;
  readonly sides: readonly [number, number];
  readonly normal: Vector;
  readonly doubleArea: number;
  /** On a crack or a periodic face, whose two sides must go on matching, and so are locked. */
  readonly isMatched: boolean;
}

/** The corner opposite the face a, b, c in a cell that is not `except`, or `NONE`. */
function cornerOpposite(
  { corners, firstCorner, nextCorner }: EditableVolume,
  a: number,
  b: number,
  c: number,
  except: number,
): number {
  for (let start = firstCorner[a]; start !== NONE; start = nextCorner[start]) {
    if (start >> 2 === except) continue;
    let opposite = NONE;
    let shared = 0;
    for (let corner = start & ~3; corner <= (start | 3); corner++) {
      if (corners[corner] === b || corners[corner] === c) shared++;
      else if (corner !== start) opposite = corner;
    }
    if (shared === 2) return opposite;
  }
  return NONE;
}

export function findFacets(input: VolumeMesh, mesh: EditableVolume): Facet[] {
  const { tetrahedra, faces, coords } = input;
  const labelAt = new Map<number, number>();
  faces.labelOf.forEach((label: number, face: number): void => {
    const [a, b, c] = faces.vertices.subarray(3 * face, 3 * face + 3);
    labelAt.set(cornerOpposite(mesh, a, b, c, NONE), label);
  });
  const found: Omit<Facet, "isMatched">[] = [];
  for (let corner = 0; corner < tetrahedra.length; corner++) {
    const first = corner & ~3;
    const a = tetrahedra[first + TETRAHEDRON_FACES[3 * (corner & 3)]];
    const b = tetrahedra[first + TETRAHEDRON_FACES[3 * (corner & 3) + 1]];
    const c = tetrahedra[first + TETRAHEDRON_FACES[3 * (corner & 3) + 2]];
    const twin = cornerOpposite(mesh, a, b, c, corner >> 2);
    if (twin > corner) continue;
    const near = mesh.region[corner >> 2];
    const far = twin === NONE ? NONE : mesh.region[twin >> 2];
    const label = labelAt.get(corner) ?? labelAt.get(twin) ?? NONE;
    if (near === far && label === NONE) continue;
    const normal = normalOf(coords, a, b, c);
    const corners = twin === NONE ? [corner] : [corner, twin];
    const sides = [Math.max(near, far), Math.min(near, far)] as const;
    found.push({ vertices: [a, b, c], corners, label, sides, normal: unit(normal), doubleArea: lengthOf(normal) });
  }
  const doubled = doubledVertices(coords, found);
  const isDoubled = (vertex: number): boolean => doubled.has(vertex);
  const isPaired = pairedTest(input.periodic ?? [], coords.length / 3);
  return found.map(
    (facet: Omit<Facet, "isMatched">): Facet => ({
      ...facet,
      isMatched: facet.vertices.some(isDoubled) || isPaired(facet.vertices),
    }),
  );
}

function doubledVertices(coords: Float64Array, facets: readonly Pick<Facet, "vertices">[]): Set<number> {
  const byPlace = new Map<string, number>();
  const doubled = new Set<number>();
  for (const vertex of new Set(
    facets.flatMap(({ vertices }: Pick<Facet, "vertices">): readonly number[] => vertices),
  )) {
    const place = `${coords[3 * vertex]} ${coords[3 * vertex + 1]} ${coords[3 * vertex + 2]}`;
    const other = byPlace.get(place);
    if (other === undefined) byPlace.set(place, vertex);
    else doubled.add(vertex).add(other);
  }
  return doubled;
}
