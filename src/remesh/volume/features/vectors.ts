// Plain vectors, for finding the features once. The hot loops do without them.

import type { VolumePosition } from "../../../mesh/mesh.ts";

export type Vector = VolumePosition;

export function between(coords: Float64Array, from: number, to: number): Vector {
  return [
    coords[3 * to] - coords[3 * from],
    coords[3 * to + 1] - coords[3 * from + 1],
    coords[3 * to + 2] - coords[3 * from + 2],
  ];
}

export function dot(first: Vector, second: Vector): number {
  return first[0] * second[0] + first[1] * second[1] + first[2] * second[2];
}

export function cross([ux, uy, uz]: Vector, [vx, vy, vz]: Vector): Vector {
  return [uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx];
}

export function plusMultiple(base: Vector, factor: number, [x, y, z]: Vector): Vector {
  return [base[0] + factor * x, base[1] + factor * y, base[2] + factor * z];
}

export function lengthOf(vector: Vector): number {
  return Math.hypot(...vector);
}

export function unit(vector: Vector): Vector {
  const length = lengthOf(vector);
  return [vector[0] / length, vector[1] / length, vector[2] / length];
}

/** Twice the area times the unit normal. */
export function normalOf(coords: Float64Array, a: number, b: number, c: number): Vector {
  return cross(between(coords, a, b), between(coords, a, c));
}
