// A pole is a point at which the tensor's axis has no limit: an O-point, an X-point, the centre of a radial field.
// The axis turns by a multiple of pi along a path round it, so quartering boxes that have such a turn closes in on it.

import type { RegionTensor, TensorField } from "../../field/fields.ts";
import { eigenvalueRatio } from "../../field/lost-anisotropy.ts";
import { elementCount, type Mesh } from "../../mesh/mesh.ts";
import { axisOf, tensorAt, turnBetween } from "./direction.ts";
import { FieldLine } from "./field-line.ts";

/** Boxes along each side of a region's bounds. Two poles of opposite kinds within one box hide each other. */
const BOXES = 24;
const FEWEST_BOXES = 4;
/** In boxes. Keeps their sides off the round coordinates at which poles tend to lie. */
const OVERHANG = 0.0618034;
const QUARTERINGS = 48;
const MIDDLE_FIRST = [4, 1, 3, 5, 7, 0, 2, 6, 8];
const PIECES_PER_SIDE = 4;
/** A side is halved until the axis turns by less than this along each piece. */
const SUREST_TURN = Math.PI / 6;
const MOST_HALVINGS = 24;
/** A pole's kind is read this far from it, and it may lie this far outside its region, in boxes. */
const PROBE_RADIUS = 1e-3;
/** Where the ratio falls toward 1, the tensor is continuous although its axis is not. */
const LEAST_RATIO = 4;

export interface Pole {
  readonly x: number;
  readonly y: number;
  readonly region: number;
  /** Of the tensor's eigenvalues, next to the pole. */
  readonly ratio: number;
  /** Whether the field lines close round it. */
  readonly isOPoint: boolean;
}

type Box = readonly [left: number, bottom: number, width: number, height: number];

function turnAlong(tensor: RegionTensor, x: number, y: number, dx: number, dy: number, halvings: number = 0): number {
  const turn = turnBetween(axisOf(tensorAt(tensor, x, y)), axisOf(tensorAt(tensor, x + dx, y + dy)));
  if (!(Math.abs(turn) > SUREST_TURN) || halvings === MOST_HALVINGS) return turn;
  const firstHalf = turnAlong(tensor, x, y, dx / 2, dy / 2, halvings + 1);
  return firstHalf + turnAlong(tensor, x + dx / 2, y + dy / 2, dx / 2, dy / 2, halvings + 1);
}

/** The half turns of the axis round a box. One is lost where a side passes close to an O-point or an X-point. */
function windingOf(tensor: RegionTensor, [x, y, width, height]: Box, pieces: number): number {
  const [dx, dy] = [width / pieces, height / pieces];
  let turn = 0;
  for (let piece = 0; piece < pieces; piece++) {
    turn += turnAlong(tensor, x + piece * dx, y, dx, 0) - turnAlong(tensor, x + piece * dx, y + height, dx, 0);
    turn += turnAlong(tensor, x + width, y + piece * dy, 0, dy) - turnAlong(tensor, x, y + piece * dy, 0, dy);
  }
  return Math.abs(Math.round(turn / Math.PI)) || 0;
}

/** The smaller boxes overlap, so that one of them has the pole well inside, and the full winding. */
function closeIn(tensor: RegionTensor, start: Box): [number, number] {
  let box: Box = [start[0] - start[2] / 2, start[1] - start[3] / 2, 2 * start[2], 2 * start[3]];
  for (let step = 0, most = 1; step < QUARTERINGS && most > 0; step++) {
    const [x, y, width, height] = [box[0], box[1], box[2] / 2, box[3] / 2];
    most = 0;
    for (const index of MIDDLE_FIRST) {
      const quarter: Box = [x + ((index % 3) * width) / 2, y + (Math.floor(index / 3) * height) / 2, width, height];
      const winding = windingOf(tensor, quarter, PIECES_PER_SIDE);
      if (winding > most) [box, most] = [quarter, winding];
    }
  }
  return [box[0] + box[2] / 2, box[1] + box[3] / 2];
}

/** For each region the least x and y, and the greatest. */
function boundsOf(mesh: Mesh): number[][] {
  const bounds = mesh.regions.labels.map((): number[] => [Infinity, Infinity, -Infinity, -Infinity]);
  for (let corner = 0; corner < mesh.triangles.length; corner++) {
    const bound = bounds[mesh.regions.labelOf[(corner / 3) | 0]];
    for (let axis = 0; axis < 2; axis++) {
      const coordinate = mesh.coords[2 * mesh.triangles[corner] + axis];
      bound[axis] = Math.min(bound[axis], coordinate);
      bound[2 + axis] = Math.max(bound[2 + axis], coordinate);
    }
  }
  return bounds;
}

function touches(mesh: Mesh, region: number, x: number, y: number, reach: number): boolean {
  const { coords, triangles } = mesh;
  const isInward = (from: number, to: number): boolean => {
    const [dx, dy] = [coords[2 * to] - coords[2 * from], coords[2 * to + 1] - coords[2 * from + 1]];
    return dx * (y - coords[2 * from + 1]) - dy * (x - coords[2 * from]) >= -reach * Math.hypot(dx, dy);
  };
  for (let element = 0; element < elementCount(mesh); element++) {
    if (mesh.regions.labelOf[element] !== region) continue;
    const [a, b, c] = [triangles[3 * element], triangles[3 * element + 1], triangles[3 * element + 2]];
    if (isInward(a, b) && isInward(b, c) && isInward(c, a)) return true;
  }
  return false;
}

/** The poles of tensors that are formulas, in their regions or on the edge of them. */
export function findPoles(mesh: Mesh, field: TensorField): Pole[] {
  const poles: Pole[] = [];
  const varying = field.filter(({ kind }: RegionTensor): boolean => kind === "varying").length;
  if (varying === 0) return poles;
  const boxes = Math.max(FEWEST_BOXES, Math.ceil(BOXES / varying ** 0.25));
  boundsOf(mesh).forEach(([left, bottom, right, top]: number[], region: number): void => {
    const tensor = field[region];
    if (tensor.kind !== "varying" || left > right) return;
    const [width, height] = [(right - left) / (boxes - 3 * OVERHANG), (top - bottom) / (boxes - 3 * OVERHANG)];
    const reach = PROBE_RADIUS * Math.min(width, height);
    for (let index = 0; index < boxes * boxes; index++) {
      const [column, row] = [(index % boxes) - OVERHANG, Math.floor(index / boxes) - OVERHANG];
      const box: Box = [left + column * width, bottom + row * height, width, height];
      if (windingOf(tensor, box, 1) === 0) continue;
      const [x, y] = closeIn(tensor, box);
      if (poles.some((pole: Pole): boolean => pole.region === region && Math.hypot(pole.x - x, pole.y - y) < reach))
        continue;
      const ratio = eigenvalueRatio(tensorAt(tensor, x + reach, y + reach));
      if (!(ratio >= LEAST_RATIO && touches(mesh, region, x, y, reach))) continue;
      poles.push({ x, y, region, ratio, isOPoint: FieldLine.through(tensor, x, y, reach, 0) !== undefined });
    }
  });
  return poles;
}

/** The nearest pole of a region. */
export function nearestPole(poles: readonly Pole[], region: number, x: number, y: number): Pole | undefined {
  let nearest: Pole | undefined;
  let least = Number.POSITIVE_INFINITY;
  for (const pole of poles) {
    const squared = (pole.x - x) ** 2 + (pole.y - y) ** 2;
    if (pole.region !== region || squared >= least) continue;
    nearest = pole;
    least = squared;
  }
  return nearest;
}
