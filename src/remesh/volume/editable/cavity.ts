// The one edit of connectivity: take out the cells round a vertex, an edge or a face, and join their far faces to an apex.
// Each cell gives way to those with the apex in the place of one vertex of that simplex. Round an edge a-b:
//
//          a                    a                    a
//        / | \                /   \                / | \
//       p--|--q     flip     p-----q     split    p--n--q       the apex is p for a flip, and a new vertex n for a split
//        \ | /                \   /                \ | /
//          b                    b                    b
//
// Round a vertex, with a neighbour as the apex, it is a collapse. The new cells have the same outer faces as the old,
// so if each has a positive volume, they fill the same space.

import { IntList, IntSet } from "../../../base/lists.ts";
import { NONE } from "../../../mesh/half-edges.ts";
import { TETRAHEDRON_FACES } from "../../../mesh/mesh.ts";
import type { Feature } from "../features/feature.ts";
import { type EditableVolume, FREE } from "./editable-volume.ts";
import { Stiffness, TENSOR_SIZE } from "./stiffness.ts";
import { turnsLittle } from "./turn.ts";

/** A face of the cavity that has the apex: its other two vertices, and its patch. */
const WALL_SIZE = 3;

export class Cavity {
  readonly cells: IntList = new IntList();
  /** The vertices of those cells. */
  readonly vertices: IntSet = new IntSet();
  /** The patch or ridge that the simplex lies in, or `FREE`. */
  feature = FREE;
  /** The distortion that a new cell may have. */
  limit = 0;
  /** How the edit that last fitted would change the energy of the shapes. */
  shapeChange = 0;
  private readonly mesh: EditableVolume;
  private readonly features: readonly Feature[];
  /** The simplex: one, two or three vertices, and then `NONE`. */
  private first = NONE;
  private second = NONE;
  private third = NONE;
  /** Round an edge in a patch: the third vertices of its two facets. */
  private readonly flanks: IntSet = new IntSet();
  private readonly walls: IntList = new IntList();
  private readonly newVertices: Int32Array = new Int32Array(4);
  private readonly newPatches: Int32Array = new Int32Array(4);
  private readonly point: Float64Array = new Float64Array(3);
  private readonly stiffness: Stiffness = new Stiffness();

  constructor(mesh: EditableVolume, features: readonly Feature[]) {
    this.mesh = mesh;
    this.features = features;
  }

  /** Gathers the cells round a simplex. False if it may not go, or is gone. */
  open(first: number, second: number = NONE, third: number = NONE): boolean {
    const { mesh, cells } = this;
    const { corners, nextCorner } = mesh;
    this.first = first;
    this.second = second;
    this.third = third;
    this.feature = FREE;
    this.limit = this.mesh.largestDistortion;
    cells.clear();
    this.vertices.clear();
    this.flanks.clear();
    for (let corner = mesh.firstCorner[first]; corner !== NONE; corner = nextCorner[corner]) {
      const at = corner & ~3;
      if ((second === NONE || holds(corners, at, second)) && (third === NONE || holds(corners, at, third)))
        this.take(at >> 2);
    }
    if (cells.length === 0) return false;
    if (second === NONE) this.feature = mesh.featureOf[first];
    else if (third === NONE) {
      const ridge = mesh.edges.ridge[mesh.edges.find(first, second)];
      if (ridge !== NONE) this.feature = ridge;
    }
    return this.feature === FREE || (this.feature >= 0 && !this.features[this.feature].isLocked);
  }

  /** Whether the open simplex can give way to a star from this vertex of the cavity, with all features kept. */
  admits(apex: number): boolean {
    if (this.isInSimplex(apex) || (this.feature !== FREE && !this.keepsFeature(apex))) return false;
    return this.fits(apex);
  }

  /** Adds a vertex at the middle of the open edge or face, on its feature. The caller then tries `fits`, or undoes it. */
  addMiddle(): number {
    const { mesh, first, second, point } = this;
    const third = this.third === NONE ? second : this.third;
    const share = this.third === NONE ? 1 / 4 : 1 / 3;
    const vertex = mesh.addVertex();
    const { coords } = mesh;
    for (let axis = 0; axis < 3; axis++) {
      const start = coords[3 * first + axis];
      point[axis] = start + share * (coords[3 * second + axis] - start + (coords[3 * third + axis] - start));
    }
    const feature: Feature | undefined = this.feature === FREE ? undefined : this.features[this.feature];
    mesh.anchor[vertex] = feature?.interpolant?.project(point, mesh.anchor[first]) ?? mesh.anchor[first];
    for (let axis = 0; axis < 3; axis++) coords[3 * vertex + axis] = point[axis];
    mesh.featureOf[vertex] = this.feature;
    mesh.isExempt[vertex] = Number(feature?.isExempt === true);
    mesh.size[vertex] = (mesh.size[first] + mesh.size[second]) / 2;
    mesh.diagonal[vertex] = (mesh.diagonal[first] + mesh.diagonal[second]) / 2;
    return vertex;
  }

  /** Whether every new cell would have a good shape, and every facet its patch and nearly its normal. */
  fits(apex: number): boolean {
    const { mesh, cells, stiffness, newVertices: made } = this;
    const { corners, coords } = mesh;
    let count = 0;
    this.shapeChange = 0;
    if (this.feature !== FREE) this.findWalls(apex);
    for (let index = 0; index < cells.length; index++) {
      const at = 4 * cells.items[index];
      this.shapeChange -= mesh.shapeEnergy(mesh.distortion[at >> 2]);
      if (holds(corners, at, apex)) continue;
      for (let corner = 0; corner < 4; corner++) {
        if (!this.isInSimplex(corners[at + corner])) continue;
        for (let other = 0; other < 4; other++) made[other] = other === corner ? apex : corners[at + other];
        const isSolid = stiffness.load(
          coords,
          made[0],
          made[1],
          made[2],
          made[3],
          mesh.tensors,
          TENSOR_SIZE * (at >> 2),
        );
        if (!(isSolid && stiffness.distortion <= this.limit) || mesh.overstretches(apex, made, 0, 4)) return false;
        if (this.feature !== FREE && !this.keepsFacets(at, corner)) return false;
        this.shapeChange += mesh.shapeEnergy(stiffness.distortion);
        count++;
      }
    }
    return count > 0;
  }

  /** Makes the edit. */
  fill(apex: number): void {
    const { mesh, cells, newVertices, newPatches } = this;
    this.findWalls(apex);
    for (let index = 0; index < cells.length; index++) {
      const at = 4 * cells.items[index];
      if (holds(mesh.corners, at, apex)) continue;
      for (let corner = 0; corner < 4; corner++) {
        if (!this.isInSimplex(mesh.corners[at + corner])) continue;
        for (let other = 0; other < 4; other++) {
          newVertices[other] = other === corner ? apex : mesh.corners[at + other];
          newPatches[other] = this.patchAfter(at, corner, other);
        }
        mesh.addCell(newVertices, newPatches, mesh.region[at >> 2]);
      }
    }
    for (let index = 0; index < cells.length; index++) mesh.removeCell(cells.items[index]);
    if (this.feature !== FREE && !this.features[this.feature].isPatch) this.moveRidge(apex);
  }

  private isInSimplex(vertex: number): boolean {
    return vertex === this.first || vertex === this.second || vertex === this.third;
  }

  private take(cell: number): void {
    const { corners, patchOf, distortion } = this.mesh;
    this.cells.push(cell);
    if (distortion[cell] > this.limit) this.limit = distortion[cell];
    for (let corner = 4 * cell; corner < 4 * cell + 4; corner++) {
      this.vertices.add(corners[corner]);
      if (patchOf[corner] === NONE || this.isInSimplex(corners[corner])) continue;
      this.feature = patchOf[corner];
      if (this.second !== NONE) this.flanks.add(sumOf(corners, 4 * cell) - corners[corner] - this.first - this.second);
    }
  }

  /** A vertex may collapse only along its own feature, and an edge in a patch flip only to the patch's other diagonal. */
  private keepsFeature(apex: number): boolean {
    const { mesh, flanks, first, feature } = this;
    const { isPatch } = this.features[feature];
    if (this.second !== NONE) {
      return isPatch && this.third === NONE && flanks.has(apex) && !mesh.edges.exists(flanks.items[0], flanks.items[1]);
    }
    if (!isPatch) {
      const beyond = this.otherOnRidge(apex);
      return mesh.edges.ridge[mesh.edges.find(first, apex)] === feature && !mesh.edges.exists(apex, beyond);
    }
    for (let index = 0; index < this.cells.length; index++) {
      const at = 4 * this.cells.items[index];
      if (!holds(mesh.corners, at, apex)) continue;
      for (let corner = at; corner < at + 4; corner++) {
        if (mesh.patchOf[corner] === feature && mesh.corners[corner] !== first && mesh.corners[corner] !== apex)
          return true;
      }
    }
    return false;
  }

  /** The neighbour of the open vertex on its ridge that is not `apex`. */
  private otherOnRidge(apex: number): number {
    const { edges } = this.mesh;
    for (let index = 0; index < this.vertices.length; index++) {
      const vertex = this.vertices.items[index];
      if (vertex !== apex && vertex !== this.first && edges.ridge[edges.find(this.first, vertex)] === this.feature)
        return vertex;
    }
    return NONE;
  }

  /** A split and a collapse each put the ridge on the two edges, or the one, that now take its way. */
  private moveRidge(apex: number): void {
    const { mesh, first, feature } = this;
    const { edges } = mesh;
    const beyond = this.second === NONE ? this.otherOnRidge(apex) : this.second;
    mesh.setRidge(edges.find(first, beyond), NONE);
    mesh.setRidge(edges.find(apex, beyond), feature);
    mesh.setRidge(edges.find(first, apex), this.second === NONE ? NONE : feature);
  }

  /** The cells that have the apex vanish. Their outer faces pass to the new cells. */
  private findWalls(apex: number): void {
    const { walls, cells } = this;
    const { corners, patchOf } = this.mesh;
    walls.clear();
    for (let index = 0; index < cells.length; index++) {
      const at = 4 * cells.items[index];
      if (!holds(corners, at, apex)) continue;
      for (let corner = at; corner < at + 4; corner++) {
        if (!this.isInSimplex(corners[corner]) || (patchOf[corner] === NONE && this.feature === FREE)) continue;
        for (let end = at; end < at + 4; end++) if (end !== corner && corners[end] !== apex) walls.push(corners[end]);
        walls.push(patchOf[corner]);
      }
    }
  }

  /** The place in `walls` of the face opposite `other` in the cell at `at`, once the apex is at `corner`; or `NONE`. */
  private wallAt(at: number, corner: number, other: number): number {
    const { items, length } = this.walls;
    const { corners } = this.mesh;
    const left = corners[at + corner];
    const opposite = corners[at + other];
    for (let wall = 0; wall < length; wall += WALL_SIZE) {
      const from = items[wall];
      const to = items[wall + 1];
      if (from === left || from === opposite || to === left || to === opposite) continue;
      if (holds(corners, at, from) && holds(corners, at, to)) return wall;
    }
    return NONE;
  }

  private patchAfter(at: number, corner: number, other: number): number {
    const { corners, patchOf } = this.mesh;
    if (other === corner) return patchOf[at + other];
    const wall = this.wallAt(at, corner, other);
    if (wall !== NONE) return this.walls.items[wall + 2];
    return this.isInSimplex(corners[at + other]) ? NONE : patchOf[at + other];
  }

  /** On a curved patch a facet could land on a face that exists already, or fold over. */
  private keepsFacets(at: number, corner: number): boolean {
    const { corners, patchOf, coords } = this.mesh;
    for (let other = 0; other < 4; other++) {
      if (patchOf[at + other] === NONE || this.isInSimplex(corners[at + other])) continue;
      if (this.wallAt(at, corner, other) !== NONE) return false;
      let from = NONE;
      let to = NONE;
      for (let end = 3 * other; end < 3 * other + 3; end++) {
        if (TETRAHEDRON_FACES[end] === corner) continue;
        from = to;
        to = corners[at + TETRAHEDRON_FACES[end]];
      }
      if (!turnsLittle(coords, from, to, corners[at + corner], coords, 3 * this.newVertices[corner])) return false;
    }
    return true;
  }
}

function holds(corners: Int32Array, at: number, vertex: number): boolean {
  return (
    corners[at] === vertex || corners[at + 1] === vertex || corners[at + 2] === vertex || corners[at + 3] === vertex
  );
}

function sumOf(corners: Int32Array, at: number): number {
  return corners[at] + corners[at + 1] + corners[at + 2] + corners[at + 3];
}
