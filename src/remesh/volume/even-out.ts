// Under anisotropy the cells are far from regular in the metric, and no local search would find its way. So the mesh is
// first adapted to the metric, at the density that the input has in each place.

import { IntSet } from "../../base/lists.ts";
import { NONE } from "../../mesh/half-edges.ts";
import { TETRAHEDRON_FACES } from "../../mesh/mesh.ts";
import { type EditableVolume, FAIR_LIMIT } from "./editable/editable-volume.ts";
import { squaredDistance, TENSOR_SIZE } from "./editable/stiffness.ts";
import type { VolumeWorkspace } from "./workspace.ts";

/** In units of the size: longer edges are split, and shorter ones collapsed unless that makes one too long. */
const LONGEST = 1.45;
const SHORTEST = 0.8;
/** Only cells that are more distorted than these are smoothed, and flipped. */
const SMOOTHED_DISTORTION = 2.5;
const FLIPPED_DISTORTION = 4;
/** The halves of a split cell may be this much more distorted than other new cells, until they are smoothed. */
const SPLIT_LENIENCE = 2;
/** The mesh has settled when fewer than this share of its cells were split or collapsed in a round. */
const SETTLED_SHARE = 0.04;
const MOST_ROUNDS = 20;
/** On the way the count may reach this multiple of the aim. */
const LARGEST_OVERSHOOT = 1.2;
/** The count is steered toward the input's until it is within this share. */
const COUNT_TOLERANCE = 0.08;
/** Edges between these bounds are on average shorter than the size, by about this factor. */
const FIRST_SCALE = 1.08;
/** Under `maxElements` this share is left for the search. */
const ROOM_FOR_SPLITS = 0.2;

/** The factors on the sizes at a fault where the search is stuck, and in the rings of vertices round it. */
const SHRINKING_BY_RING = [0.72, 0.85] as const;

export async function evenOut(workspace: VolumeWorkspace): Promise<void> {
  const { mesh, sizes, settings } = workspace;
  const wanted = Math.min(sizes.elements, (1 - ROOM_FOR_SPLITS) * settings.maxElements);
  const coarsest = 2 * Math.cbrt(sizes.elements / wanted);
  sizes.scale = (FIRST_SCALE * coarsest) / 2;
  mesh.isAdapted.fill(1);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    sizes.renew();
    const changed = (await adapt(workspace, LARGEST_OVERSHOOT * wanted)) / mesh.elements;
    const excess = mesh.elements / wanted;
    if (changed < SETTLED_SHARE && Math.abs(excess - 1) < COUNT_TOLERANCE) break;
    // Until the shapes are fair, the count says nothing of the scale.
    if (excess < 1.25 && changed < 0.1) sizes.scale = Math.min(Math.max(sizes.scale * excess ** 0.25, 0.7), coarsest);
  }
  forgetWeights(mesh);
}

/** Where the search is stuck, the mesh is too coarse for its features in the metric. It gets smaller cells and a fresh start there. */
export async function refineAround(workspace: VolumeWorkspace, violating: Int32Array): Promise<void> {
  const { mesh, settings } = workspace;
  shrinkAround(mesh, violating);
  for (let round = 0, most = 0; round < MOST_ROUNDS; round++) {
    const changed = await adapt(workspace, (1 - ROOM_FOR_SPLITS) * settings.maxElements);
    most = Math.max(most, changed);
    if (changed <= 10 * SETTLED_SHARE * most) break;
  }
  forgetWeights(mesh);
}

function forgetWeights(mesh: EditableVolume): void {
  const { edges } = mesh;
  for (let edge = 0; edge < edges.slots; edge++)
    if (edges.weight[edge] > 1 && (edges.uses[edge] === 0 || isAdapted(mesh, edge))) edges.setWeight(edge, 1);
}

/** Marks the vertices near these edges, and no others, as adapted, and lowers their sizes. */
function shrinkAround({ edges, isAdapted, size }: EditableVolume, violating: Int32Array): void {
  let reached = new Uint8Array(isAdapted.length);
  for (const edge of violating) reached[edges.ends[2 * edge]] = reached[edges.ends[2 * edge + 1]] = 1;
  isAdapted.fill(0);
  for (const factor of SHRINKING_BY_RING) {
    for (let vertex = 0; vertex < reached.length; vertex++)
      if (reached[vertex] > isAdapted[vertex]) size[vertex] *= factor;
    isAdapted.set(reached);
    reached = reached.slice();
    for (let end = 0; end < 2 * edges.slots; end++)
      if (edges.uses[end >> 1] > 0) reached[edges.ends[end ^ 1]] |= isAdapted[edges.ends[end]];
  }
}

/** One round on shape and size alone. Returns the number of splits and collapses. */
async function adapt(workspace: VolumeWorkspace, most: number): Promise<number> {
  const { mesh, watch, edits, settings } = workspace;
  const before = edits.splits + edits.collapses;
  const split = (): void => splitLongEdges(workspace, Math.min(settings.maxElements, most));
  mesh.edges.reserve = Number.NEGATIVE_INFINITY;
  mesh.shapeWeight = 1;
  mesh.squaredMaxEdge = Number.POSITIVE_INFINITY;
  mesh.largestDistortion = FAIR_LIMIT;
  for (const pass of [collapseShortEdges, split, improveShapes]) {
    if (await watch.proceed({ phase: "adapt", elements: mesh.elements })) pass(workspace);
  }
  mesh.edges.prune();
  return edits.splits + edits.collapses - before;
}

function isAdapted({ edges, isAdapted }: EditableVolume, edge: number): boolean {
  return isAdapted[edges.ends[2 * edge]] + isAdapted[edges.ends[2 * edge + 1]] === 2;
}

/** By edge, its length over its size; the mean of what its cells measure. */
function relativeLengths(mesh: EditableVolume): Float64Array {
  const { edges, coords, tensors, size } = mesh;
  const lengths = new Float64Array(edges.slots);
  for (let cell = 0; cell < mesh.cellSlots; cell++) {
    for (let at = 6 * cell; at < 6 * cell + 6 && mesh.isAlive[cell]; at++) {
      const edge = mesh.edgesOf[at];
      const from = edges.ends[2 * edge];
      const to = edges.ends[2 * edge + 1];
      const length = Math.sqrt(squaredDistance(coords, from, to, tensors, TENSOR_SIZE * cell));
      lengths[edge] += (2 * length) / ((size[from] + size[to]) * edges.uses[edge]);
    }
  }
  return lengths;
}

/** The ends of the edges whose length `rank` takes above 0, the highest first. */
function edgesRankedBy(mesh: EditableVolume, rank: (length: number) => number): Int32Array {
  const lengths = relativeLengths(mesh);
  const chosen: number[] = [];
  for (let edge = 0; edge < lengths.length; edge++)
    if (mesh.edges.uses[edge] > 0 && isAdapted(mesh, edge) && rank(lengths[edge]) > 0) chosen.push(edge);
  chosen.sort((first: number, second: number): number => rank(lengths[second]) - rank(lengths[first]));
  return new Int32Array(2 * chosen.length).map(
    (_: number, at: number): number => mesh.edges.ends[2 * chosen[at >> 1] + (at & 1)],
  );
}

function splitLongEdges({ mesh, cavity, edits }: VolumeWorkspace, most: number): void {
  const ends = edgesRankedBy(mesh, (length: number): number => length - LONGEST);
  for (let at = 0; at < ends.length; at += 2) {
    if (!cavity.open(ends[at], ends[at + 1]) || mesh.elements + cavity.cells.length > most) continue;
    const middle = cavity.addMiddle();
    cavity.limit *= SPLIT_LENIENCE;
    if (cavity.fits(middle)) {
      cavity.fill(middle);
      mesh.commit();
      edits.splits++;
    } else mesh.undo();
  }
}

/** Vertex by vertex, so that each is opened once, and its short edges are tried from the shortest on. */
function collapseShortEdges(workspace: VolumeWorkspace): void {
  const { mesh, cavity, edits } = workspace;
  const ends = edgesRankedBy(mesh, (length: number): number => SHORTEST - length);
  const first = new Int32Array(mesh.vertexSlots).fill(NONE);
  const next = new Int32Array(ends.length);
  for (let at = ends.length - 1; at >= 0; at--) {
    next[at] = first[ends[at]];
    first[ends[at]] = at;
  }
  for (let vertex = 0; vertex < first.length; vertex++) {
    if (first[vertex] === NONE || !cavity.open(vertex)) continue;
    for (let at = first[vertex]; at !== NONE; at = next[at]) {
      const kept = ends[at ^ 1];
      if (!cavity.vertices.has(kept) || !staysShort(workspace, kept, LONGEST) || !cavity.admits(kept)) continue;
      cavity.fill(kept);
      mesh.commit();
      edits.collapses++;
      break;
    }
  }
}

/** Whether a collapse of the open vertex onto `kept` makes no edge of more than `longest` sizes, or than it had. */
export function staysShort({ mesh, cavity }: VolumeWorkspace, kept: number, longest: number): boolean {
  const { coords, tensors, size } = mesh;
  const at = TENSOR_SIZE * cavity.cells.items[0];
  for (let index = 0; index < cavity.vertices.length; index++) {
    const vertex = cavity.vertices.items[index];
    const allowed = (longest * (size[kept] + size[vertex])) / 2;
    const squared = squaredDistance(coords, kept, vertex, tensors, at);
    if (squared > allowed * allowed && !mesh.edges.exists(kept, vertex)) return false;
  }
  return true;
}

/** Flips round each distorted cell, and then moves the corners of those that still are. */
function improveShapes(workspace: VolumeWorkspace): void {
  const { mesh, mover } = workspace;
  const exceeds = (cell: number, distortion: number): boolean =>
    mesh.isAlive[cell] === 1 && mesh.distortion[cell] > distortion && mesh.isAdapted[mesh.corners[4 * cell]] === 1;
  const tried = new IntSet();
  for (let cell = 0, slots = mesh.cellSlots; cell < slots; cell++)
    if (exceeds(cell, FLIPPED_DISTORTION)) flipRound(workspace, cell, tried);
  const isDue = new Uint8Array(mesh.vertexSlots);
  for (let corner = 0; corner < 4 * mesh.cellSlots; corner++)
    if (exceeds(corner >> 2, SMOOTHED_DISTORTION)) isDue[mesh.corners[corner]] = 1;
  for (let vertex = 0; vertex < isDue.length; vertex++) if (isDue[vertex] && mover.move(vertex)) mesh.commit();
}

/** Makes the first flip of an edge or a face of the cell that improves the shapes. */
function flipRound(workspace: VolumeWorkspace, cell: number, tried: IntSet): void {
  const { mesh, cavity } = workspace;
  const { ends } = mesh.edges;
  for (let at = 6 * cell; at < 6 * cell + 6; at++) {
    const edge = mesh.edgesOf[at];
    if (tried.add(edge) && cavity.open(ends[2 * edge], ends[2 * edge + 1]) && flipIfBetter(workspace)) return;
  }
  const { corners } = mesh;
  for (let at = 0; at < 12; at += 3) {
    if (mesh.patchOf[4 * cell + at / 3] !== NONE) continue;
    const first = 4 * cell;
    cavity.open(
      corners[first + TETRAHEDRON_FACES[at]],
      corners[first + TETRAHEDRON_FACES[at + 1]],
      corners[first + TETRAHEDRON_FACES[at + 2]],
    );
    if (flipIfBetter(workspace)) return;
  }
}

function flipIfBetter({ mesh, cavity, edits }: VolumeWorkspace): boolean {
  for (let index = 0; index < cavity.vertices.length; index++) {
    const apex = cavity.vertices.items[index];
    if (!cavity.admits(apex) || !(cavity.shapeChange < 0)) continue;
    cavity.fill(apex);
    mesh.commit();
    edits.flips++;
    return true;
  }
  return false;
}
