import { areEqual } from "../base/collections.ts";

export type Vector = readonly [number, number, number];

/** Where a planar mesh lies in space: its point (x, y) is `origin + x u + y v`. The axes are orthonormal. */
export interface Plane {
  readonly origin: Vector;
  readonly u: Vector;
  readonly v: Vector;
  /** The vertices as the file gave them, in the plane and in space, if rounding keeps them off that formula. */
  readonly given?: {
    readonly coords: Float64Array;
    readonly positions: Float64Array;
    /** Whether they are flat only to the few digits of their file. */
    readonly isRough?: boolean;
  };
}

export const XY_PLANE: Plane = { origin: [0, 0, 0], u: [1, 0, 0], v: [0, 1, 0] };

/** x, y and z of each vertex, for writers. A vertex that is as it was read gets the file's numbers, bit for bit. */
export function positionsOf(mesh: { readonly coords: Float64Array; readonly plane?: Plane }): Float64Array {
  const { coords, plane = XY_PLANE } = mesh;
  if ("tetrahedra" in mesh) return coords;
  const { origin, u, v } = plane;
  // Among new vertices in full precision, rough ones would make the mesh a curved surface.
  const given = plane.given?.isRough && !areEqual(plane.given.coords, coords) ? undefined : plane.given;
  if (plane === XY_PLANE) return withZeroZ(coords);
  const positions = new Float64Array((3 * coords.length) / 2);
  for (let vertex = 0; 2 * vertex < coords.length; vertex++) {
    const x = coords[2 * vertex];
    const y = coords[2 * vertex + 1];
    const isGiven = given !== undefined && given.coords[2 * vertex] === x && given.coords[2 * vertex + 1] === y;
    for (let axis = 0; axis < 3; axis++) {
      let value = origin[axis] + x * u[axis] + y * v[axis];
      if (isGiven) value = given.positions[3 * vertex + axis];
      // The sum would lose the sign of a zero.
      else if (value === 0 && origin[axis] === 0 && u[axis] * v[axis] === 0) {
        if (u[axis] === 1) value = x;
        else if (v[axis] === 1) value = y;
      }
      positions[3 * vertex + axis] = value;
    }
  }
  return positions;
}

function withZeroZ(coords: Float64Array): Float64Array {
  const positions = new Float64Array((3 * coords.length) / 2);
  for (let vertex = 0; 2 * vertex < coords.length; vertex++) {
    positions[3 * vertex] = coords[2 * vertex];
    positions[3 * vertex + 1] = coords[2 * vertex + 1];
  }
  return positions;
}
