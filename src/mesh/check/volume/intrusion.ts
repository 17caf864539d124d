// Where all cells are right-handed and paired across their faces, the number that cover a point changes only at the
// boundary. So any overlap has a boundary face that reaches into another cell, and any place that does not conform has
// one that lies on another cell's face. Both show by clipping the face in that cell's barycentric coordinates.

import { NONE } from "../../half-edges.ts";
import { faceVertices, tetrahedronOf } from "../../half-faces.ts";
import type { VolumeMesh } from "../../mesh.ts";
import { CRACK_MISMATCH } from "../crack-sides.ts";
import { CellFrame } from "./cell-frame.ts";
import { evenAxes } from "./even-axes.ts";
import { FaceTree, loadBox } from "./face-tree.ts";
import { cellsNear } from "./near-cells.ts";

// These are all shares of a cell's height.

/** The sides of a crack may overlap by so much. Their mismatch goes by edges, which may be far longer than heights. */
const SLACK = 100 * CRACK_MISMATCH;
/** A gap this thin, between faces that have a node in common, is a hanging node that was written with few digits. */
const HANGING_GAP = 1e-5;
/** Faces that lie on each other match if their corners are this near, and do not meet if they share no wider a strip. */
const SAME_PLACE = 1e-4;
/** However coarse the rounding, a face that is further from a plane does not lie in it. */
const THICKEST_PLANE = 1e-2;

/** A point of the clipped polygon has the four coordinates less their margins, then its weights on the face's corners. */
const POINT_SIZE = 7;
/** Each of four cuts adds one corner to a convex polygon; with rounding, it can at worst double them. */
const MOST_POINTS = 48;

export interface Intrusion {
  /** Of the boundary. */
  readonly halfFace: number;
  readonly cell: number;
  /** The half-face of `cell` on which it lies from outside, or `NONE` if the two cells overlap. */
  readonly against: number;
  /** Where, as weights of the three vertices of `halfFace`. */
  readonly weights: readonly number[];
  /** A vertex of `halfFace` that lies on `against` and at none of its corners, or `NONE`. */
  readonly hanging: number;
}

/** An overlap or a mismatch, if there is one. A hanging node says most, so it goes before other mismatches. */
export function findIntrusion(mesh: VolumeMesh, twins: Int32Array, boundary: readonly number[]): Intrusion | undefined {
  const { tetrahedra } = mesh;
  const { coords, rounding } = evenAxes(mesh);
  const faces = faceVertices(tetrahedra, boundary);
  const tree = new FaceTree(coords, faces);
  const clipper = new FaceClipper(new CellFrame(coords, tetrahedra), tetrahedra, twins, faces, rounding);
  const box = new Float64Array(6);
  let mismatch: Intrusion | undefined;
  const reach = rounding.map((length: number): number => 2 * length);
  const near = cellsNear(coords, tetrahedra, faces, reach, SLACK);
  for (let index = 0; index < near.length; index++) {
    const cell = near[index];
    loadBox(coords, tetrahedra, 4 * cell, 4, box);
    const width = Math.max(box[3] - box[0], box[4] - box[1], box[5] - box[2]);
    for (let axis = 0; axis < 3; axis++) {
      box[axis] -= reach[axis] + SLACK * width;
      box[3 + axis] += reach[axis] + SLACK * width;
    }
    const count = tree.search(box);
    if (count > 0) clipper.load(cell, width);
    for (let entry = 0; entry < count; entry++) {
      const face = tree.found[entry];
      const found = tetrahedronOf(boundary[face]) === cell ? undefined : clipper.intrusionOf(face, boundary[face]);
      if (found === undefined) continue;
      if (found.against === NONE ? mismatch === undefined : found.hanging !== NONE) return found;
      mismatch ??= found;
    }
  }
  return mismatch;
}

/** Clips boundary faces to one cell at a time. */
class FaceClipper {
  private readonly frame: CellFrame;
  private readonly tetrahedra: Int32Array;
  private readonly twins: Int32Array;
  private readonly faces: Int32Array;
  private readonly rounding: Float64Array;
  private cell = NONE;
  /** For each side of the cell, how uncertain its coordinate is within the cell. */
  private readonly errors = new Float64Array(4);
  /** The four coordinates of each of the face's corners, then of the apex behind it. */
  private readonly places = new Float64Array(16);
  /** For each of those points, how many times the errors grow on the way out to it. */
  private readonly growth = new Float64Array(4);
  private polygon = new Float64Array(POINT_SIZE * MOST_POINTS);
  private spare = new Float64Array(POINT_SIZE * MOST_POINTS);

  constructor(frame: CellFrame, tetrahedra: Int32Array, twins: Int32Array, faces: Int32Array, rounding: Float64Array) {
    this.frame = frame;
    this.tetrahedra = tetrahedra;
    this.twins = twins;
    this.faces = faces;
    this.rounding = rounding;
  }

  load(cell: number, width: number): void {
    const { frame } = this;
    this.cell = cell;
    frame.load(cell);
    for (let side = 0; side < 4; side++)
      this.errors[side] = 2 * frame.change(side, this.rounding) + frame.noise(side, width);
  }

  intrusionOf(face: number, halfFace: number): Intrusion | undefined {
    if (!this.locate(face)) return undefined;
    this.locateApex(halfFace);
    const { cell, places } = this;
    let level = NONE;
    let against = NONE;
    for (let side = 0; side < 4 && level === NONE; side++) {
      if (places[12 + side] > 2 * this.margin(3, side)) {
        if (this.liesIn(side, 0)) level = side;
      } else if (this.twins[4 * cell + side] === NONE && places[12 + side] < -2 * this.margin(3, side)) {
        if (!this.liesIn(side, this.sharesVertex(face) ? HANGING_GAP : 0)) continue;
        level = side;
        against = 4 * cell + side;
      }
    }
    const isCrack = against !== NONE && this.isAtCorner(0) && this.isAtCorner(1) && this.isAtCorner(2);
    const count = isCrack ? 0 : this.clip(level, against === NONE ? 0 : SAME_PLACE);
    if (count === 0) return undefined;
    const hanging = against === NONE ? NONE : this.hangingVertex(face);
    return { halfFace, cell, against, weights: this.middleOf(count), hanging };
  }

  /** Finds the coordinates of the face's corners, unless it is plainly beyond a side, as nearly all are. */
  private locate(face: number): boolean {
    const { frame, faces, places } = this;
    for (let side = 0; side < 4; side++) {
      const first = frame.coordinate(side, faces[3 * face]);
      const second = frame.coordinate(side, faces[3 * face + 1]);
      const third = frame.coordinate(side, faces[3 * face + 2]);
      if (first <= SLACK && second <= SLACK && third <= SLACK && Math.min(first, second, third) < -THICKEST_PLANE)
        return false;
      places[side] = first;
      places[4 + side] = second;
      places[8 + side] = third;
    }
    return true;
  }

  private locateApex(halfFace: number): void {
    const { places, growth } = this;
    for (let side = 0; side < 4; side++) places[12 + side] = this.frame.coordinate(side, this.tetrahedra[halfFace]);
    growth.fill(0);
    for (let at = 0; at < places.length; at++) growth[at >> 2] += Math.abs(places[at]);
  }

  private margin(point: number, side: number): number {
    return SLACK + this.errors[side] * this.growth[point];
  }

  private liesIn(side: number, gap: number): boolean {
    for (let point = 0; point < 3; point++) {
      if (!(Math.abs(this.places[4 * point + side]) <= Math.min(gap + this.margin(point, side), THICKEST_PLANE)))
        return false;
    }
    return true;
  }

  private sharesVertex(face: number): boolean {
    for (let pair = 0; pair < 12; pair++) {
      if (this.faces[3 * face + (pair >> 2)] === this.tetrahedra[4 * this.cell + (pair & 3)]) return true;
    }
    return false;
  }

  private isAtCorner(point: number): boolean {
    let zeros = 0;
    for (let side = 0; side < 4; side++) {
      if (Math.abs(this.places[4 * point + side]) <= SAME_PLACE + this.margin(point, side)) zeros++;
    }
    return zeros >= 3;
  }

  private hangingVertex(face: number): number {
    for (let point = 0; point < 3; point++) {
      const isOnCell = Math.min(...this.places.subarray(4 * point, 4 * point + 4)) >= -SAME_PLACE;
      if (isOnCell && !this.isAtCorner(point)) return this.faces[3 * face + point];
    }
    return NONE;
  }

  /** Cuts the face down to what is surely `inset` inside all sides but `level`, and returns the number of corners. */
  private clip(level: number, inset: number): number {
    const { polygon, places } = this;
    for (let point = 0; point < 3; point++) {
      const at = POINT_SIZE * point;
      for (let side = 0; side < 4; side++)
        polygon[at + side] = places[4 * point + side] - this.margin(point, side) - inset;
      for (let corner = 0; corner < 3; corner++) polygon[at + 4 + corner] = Number(corner === point);
    }
    let count = 3;
    for (let side = 0; side < 4 && count > 0; side++) if (side !== level) count = this.cut(count, side);
    return count;
  }

  /** One step of Sutherland and Hodgman's clipping. */
  private cut(count: number, side: number): number {
    const { polygon, spare } = this;
    let filled = 0;
    for (let point = 0, from = POINT_SIZE * (count - 1); point < count; from = POINT_SIZE * point++) {
      const to = POINT_SIZE * point;
      const isInside = polygon[to + side] > 0;
      if (isInside !== polygon[from + side] > 0) {
        const share = polygon[from + side] / (polygon[from + side] - polygon[to + side]);
        for (let part = 0; part < POINT_SIZE; part++) {
          spare[filled++] = polygon[from + part] + share * (polygon[to + part] - polygon[from + part]);
        }
      }
      if (isInside) for (let part = 0; part < POINT_SIZE; part++) spare[filled++] = polygon[to + part];
    }
    this.polygon = spare;
    this.spare = polygon;
    return filled / POINT_SIZE;
  }

  private middleOf(count: number): number[] {
    const weights = [0, 0, 0];
    for (let point = 0; point < count; point++) {
      for (let corner = 0; corner < 3; corner++)
        weights[corner] += this.polygon[POINT_SIZE * point + 4 + corner] / count;
    }
    return weights;
  }
}
