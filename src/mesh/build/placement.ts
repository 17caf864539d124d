import { countTo } from "../../base/collections.ts";
import type { Warn } from "../../base/errors.ts";
import { counted } from "../../base/numbers.ts";
import { edgeEnds, HalfEdgeIndex, NONE } from "../half-edges.ts";
import { FaceNeighbours, faceVertices } from "../half-faces.ts";
import { type AnyMesh, cellsOf, dimensionOf, facetsOf, isVolume, type PeriodicLink, vertexCount } from "../mesh.ts";
import { pairedTest } from "../periodic/paired.ts";
import { rematchLinks } from "../periodic/rematch.ts";
import { mapVertices } from "../vertex-map.ts";
import { renumberLinks } from "./listing.ts";
import { findSides } from "./simplex-set.ts";

/** A changed mesh with the plane of the one before it, and with those of its periodic links that still hold. */
export function keepPlacement<Kind extends AnyMesh>(before: Kind, after: Kind, warn: Warn): Kind;
export function keepPlacement(before: AnyMesh, after: AnyMesh, warn: Warn): AnyMesh {
  const { periodic: _, ...placed } = { ...after, ...(!isVolume(before) && before.plane && { plane: before.plane }) };
  const links = before.periodic;
  if (links === undefined) return placed;
  const matched = isVolume(before) || isVolume(after) ? [] : rematchLinks(before, after);
  const others = links.filter(({ dimension }: PeriodicLink): boolean => isVolume(before) || dimension === 2);
  const periodic = [
    ...matched.filter((link?: PeriodicLink) => link !== undefined),
    ...ifUnmoved(before, after, others),
  ];
  const lost = links.length - periodic.length;
  if (lost > 0) {
    const which = `${lost} of the mesh's ${counted(links.length, "periodic link")}`;
    warn(`the nodes of ${which} no longer match, as one side changed without the other, so those pairs are left out`);
  }
  return periodic.length === 0 ? placed : { ...placed, periodic };
}

/** The links on `after`, if all their nodes and sides are still in their places. */
function ifUnmoved(before: AnyMesh, after: AnyMesh, links: readonly PeriodicLink[]): PeriodicLink[] {
  if (links.length === 0) return [];
  const map = mapVertices(before, after);
  const stays = ({ pairs }: PeriodicLink): boolean => pairs.every((vertex: number): boolean => map[vertex] !== NONE);
  return links.every(stays) && keepsPairedSides(before, after, links, map) ? renumberLinks(links, map) : [];
}

/** A node that is added on a periodic side has no partner. It shows in that a side between paired nodes is gone. */
function keepsPairedSides(
  before: AnyMesh,
  after: AnyMesh,
  links: readonly PeriodicLink[],
  newIndex: Int32Array,
): boolean {
  const isPaired = pairedTest(links, newIndex.length);
  const dimension = dimensionOf(before);
  const pairsCells = links.some((link: PeriodicLink): boolean => link.dimension === dimension);
  const keeps = (sides: Int32Array, width: number): boolean => {
    const paired: number[] = [];
    for (let first = 0; first < sides.length; first += width) {
      const side = sides.subarray(first, first + width);
      if (isPaired(side)) for (const vertex of side) paired.push(newIndex[vertex]);
    }
    return !findSides(cellsOf(after), dimension + 1, Int32Array.from(paired), width, vertexCount(after)).includes(NONE);
  };
  return (
    keeps(outerSides(before, pairsCells), dimension) &&
    keeps(before.lines.vertices, 2) &&
    (dimension === 2 || keeps(facetsOf(before).vertices, 3))
  );
}

/** The vertices of the boundary's edges or faces. Where whole surfaces of a planar mesh are paired, all edges count. */
function outerSides(mesh: AnyMesh, withInner: boolean): Int32Array {
  if (isVolume(mesh))
    return faceVertices(mesh.tetrahedra, new FaceNeighbours(mesh.tetrahedra, vertexCount(mesh)).boundary());
  const { triangles } = mesh;
  const halfEdges = withInner ? countTo(triangles.length) : new HalfEdgeIndex(triangles, vertexCount(mesh)).boundary();
  return edgeEnds(triangles, halfEdges);
}
