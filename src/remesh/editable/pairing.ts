// Makes the periodic sides of a mesh into families of segments, which edits then treat as one.

import { append } from "../../base/collections.ts";
import { type HalfEdgeIndex, NONE } from "../../mesh/half-edges.ts";
import { type Mesh, type PeriodicLink, vertexCount } from "../../mesh/mesh.ts";
import { keptGraph, type Stretch, stretchesOf } from "../../mesh/periodic/sides.ts";
import { type EditableMesh, FIXED, FREE } from "./editable-mesh.ts";
import { joinImages, runsForward } from "./images.ts";

/** A segment that another is a copy or the master of. */
interface Partner {
  readonly segment: number;
  readonly isReversed: boolean;
}

/** Fixes the images of fixed vertices, and vertices that share a segment with an image. Returns whether any was not fixed yet. */
function fixImages({ constraint, nextImage, vertexSlots }: EditableMesh): boolean {
  let hasFixed = false;
  for (let vertex = 0; vertex < vertexSlots; vertex++) {
    let isHeld = constraint[vertex] === FIXED;
    for (let image = nextImage[vertex]; !isHeld && image !== vertex; image = nextImage[image])
      isHeld = constraint[image] === constraint[vertex];
    if (!isHeld) continue;
    for (let image = nextImage[vertex]; constraint[image] !== FIXED; image = nextImage[image]) {
      constraint[image] = FIXED;
      hasFixed = true;
    }
  }
  return hasFixed;
}

function forgetSegments(mesh: EditableMesh): void {
  mesh.segments.length = 0;
  mesh.segmentOf.fill(NONE);
  for (let vertex = 0; vertex < mesh.vertexSlots; vertex++)
    if (mesh.constraint[vertex] >= 0) mesh.constraint[vertex] = FREE;
}

function findPartners(mesh: EditableMesh, stretches: readonly Stretch[], index: HalfEdgeIndex): Map<number, Partner[]> {
  const partners = new Map<number, Partner[]>();
  for (const stretch of stretches) {
    for (let at = 1; at < stretch.length; at++) {
      const [copy, master] = [0, 1].map((side: number): Partner => {
        const halfEdge = index.findEdge(stretch[at - 1][side], stretch[at][side]);
        const isAlong = mesh.source[mesh.triangles[halfEdge]] === stretch[at - 1][side];
        return { segment: mesh.segmentOf[halfEdge], isReversed: runsForward(mesh, halfEdge) !== isAlong };
      });
      const isReversed = copy.isReversed !== master.isReversed;
      append(partners, copy.segment, { segment: master.segment, isReversed });
      append(partners, master.segment, { segment: copy.segment, isReversed });
    }
  }
  return partners;
}

/** Calls `findSegments` until periodic sides break into segments at the same places, and then pairs those. */
export function pairSides(mesh: EditableMesh, input: Mesh, index: HalfEdgeIndex, findSegments: () => void): void {
  const links = (input.periodic ?? []).filter(({ dimension }: PeriodicLink): boolean => dimension < 2);
  const graph = links.length > 0 ? keptGraph(input) : new Map();
  const stretches = links.flatMap((link: PeriodicLink): Stretch[] => stretchesOf(input, link, graph));
  for (const stretch of stretches) {
    for (const [copy, master] of stretch) joinImages(mesh, copy, master);
    for (const end of [...stretch[0], ...stretch[stretch.length - 1]]) mesh.constraint[end] = FIXED;
  }
  // Where parts touch in a point, each has a copy of the vertex.
  for (let copy = vertexCount(input); links.length > 0 && copy < mesh.vertexSlots; copy++)
    joinImages(mesh, copy, mesh.source[copy]);
  for (findSegments(); links.length > 0 && fixImages(mesh); findSegments()) forgetSegments(mesh);
  const partners = findPartners(mesh, stretches, index);
  for (const family of partners.keys()) {
    const open: Partner[] = [{ segment: family, isReversed: false }];
    for (const { segment, isReversed } of open) {
      if (mesh.segments[segment].side !== undefined) continue;
      mesh.segments[segment].side = { family, isReversed };
      for (const other of partners.get(segment) ?? [])
        open.push({ segment: other.segment, isReversed: other.isReversed !== isReversed });
    }
  }
}
