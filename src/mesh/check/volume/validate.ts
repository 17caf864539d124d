import { describePoint, MonomeshError } from "../../../base/errors.ts";
import { volumeOrientationOf } from "../../../math/geometry/predicates.ts";
import { NONE } from "../../half-edges.ts";
import { FaceNeighbours, faceVertex, faceVertices, tetrahedronOf } from "../../half-faces.ts";
import { centroidOf, measureCells } from "../../measure.ts";
import { elementCount, elementId, type VolumeMesh, vertexCount, vertexId } from "../../mesh.ts";
import { describeVertex } from "../../vertices.ts";
import { CellFrame, ROUNDING } from "./cell-frame.ts";
import { findIntrusion, type Intrusion } from "./intrusion.ts";

const CENTRE = [1 / 3, 1 / 3, 1 / 3];

/** Validates a volume mesh, and returns the boundary half-faces that this finds on the way. */
export function checkedVolumeBoundary(mesh: VolumeMesh): number[] {
  checkVolumes(mesh);
  const neighbours = new FaceNeighbours(mesh.tetrahedra, vertexCount(mesh));
  if (neighbours.repeats.length > 0) refuse(describeRepeat(mesh, neighbours));
  const boundary = neighbours.boundary();
  const intrusion = findIntrusion(mesh, neighbours.twins, boundary);
  if (intrusion !== undefined) refuse(describeIntrusion(mesh, intrusion));
  return boundary;
}

function refuse(reason: string): never {
  throw new MonomeshError("invalid-mesh", reason);
}

/** A cell is flat if rounding its coordinates could account for all its volume. Thinness alone is no fault. */
function checkVolumes(mesh: VolumeMesh): void {
  const { coords, tetrahedra } = mesh;
  const frame = new CellFrame(coords, tetrahedra);
  let first: string | undefined;
  let faults = 0;
  const volumes = new Float64Array(elementCount(mesh));
  measureCells(mesh, 0, volumes);
  const surelySolid = beyondDoubt(coords);
  for (let cell = 0; cell < volumes.length; cell++) {
    if (volumes[cell] > surelySolid) continue;
    const at = 4 * cell;
    frame.load(cell);
    // The derivative of six times the volume by a corner is the normal of the opposite face.
    let doubt = 0;
    for (let corner = 0; corner < 4; corner++) {
      for (let axis = 0; axis < 3; axis++) {
        doubt += ROUNDING * Math.abs(frame.normals[3 * corner + axis] * coords[3 * tetrahedra[at + corner] + axis]);
      }
    }
    const size = volumeOrientationOf(
      coords,
      tetrahedra[at],
      tetrahedra[at + 1],
      tetrahedra[at + 2],
      tetrahedra[at + 3],
    );
    if (size > doubt) continue;
    faults++;
    first ??= `${describeCell(mesh, cell)} ${size < -doubt ? "is inverted" : "is flat: it has no volume"}`;
  }
  if (first !== undefined) refuse(faults === 1 ? first : `${first} (${faults} are flat or inverted in all)`);
}

/** A volume that is more than the doubt and the error of arithmetic in any cell: no normal exceeds 2 width^2. */
function beyondDoubt(coords: Float64Array): number {
  let width = 0;
  let largest = 0;
  for (let at = 0; at < coords.length; at++) {
    width = Math.max(width, 2 * Math.abs(coords[at] - coords[at % 3]));
    largest = Math.max(largest, Math.abs(coords[at]));
  }
  return 24 * ROUNDING * width * width * (largest + width);
}

/** A cell that was inverted, and then turned right-handed, is on the wrong side of more faces than its neighbours. */
function describeRepeat(mesh: VolumeMesh, { repeats, twins }: FaceNeighbours): string {
  const clashes = new Uint8Array(elementCount(mesh));
  for (const halfFace of repeats) clashes[tetrahedronOf(halfFace)]++;
  const clashesAt = (entry: number): number => clashes[tetrahedronOf(repeats[entry])];
  let worst = 0;
  for (let entry = 1; entry < repeats.length; entry++) if (clashesAt(entry) > clashesAt(worst)) worst = entry;
  const [own, other] = [repeats[worst], repeats[worst ^ 1]];
  const pair = describePair(mesh, tetrahedronOf(own), tetrahedronOf(other));
  const face = `${describeFace(mesh, own)} at ${placeOn(mesh, own, CENTRE)}`;
  if (mesh.tetrahedra[own] === mesh.tetrahedra[other]) {
    return `${pair} overlap: they have the same four nodes, at ${describePoint(...centroidOf(mesh, tetrahedronOf(own)))}`;
  }
  const third = Math.max(twins[own], twins[other]);
  if (third !== NONE) {
    return `${pair} overlap: they share the ${face} with tetrahedron ${elementId(mesh, tetrahedronOf(third))}, so it is non-manifold`;
  }
  if (clashesAt(worst) === clashesAt(worst ^ 1)) return `${pair} overlap: one of them is inverted, across the ${face}`;
  const neighbour = `tetrahedron ${elementId(mesh, tetrahedronOf(other))}`;
  return `${describeCell(mesh, tetrahedronOf(own))} is inverted: it overlaps ${neighbour}, across the ${face}`;
}

function describeIntrusion(mesh: VolumeMesh, { halfFace, cell, against, weights, hanging }: Intrusion): string {
  const pair = describePair(mesh, tetrahedronOf(halfFace), cell);
  const place = placeOn(mesh, halfFace, weights);
  if (against === NONE) return `${pair} overlap at ${place}`;
  if (hanging === NONE) {
    const faces = `the ${describeFace(mesh, halfFace)} lies on the ${describeFace(mesh, against)}`;
    return `${pair} do not conform at ${place}: ${faces}, but their edges do not match`;
  }
  return (
    `node ${vertexId(mesh, hanging)} at ${describeVertex(mesh.coords, hanging, 3)} is a hanging node: it lies on the ` +
    `${describeFace(mesh, against)} of tetrahedron ${elementId(mesh, cell)}, but is no corner of it`
  );
}

function describeCell(mesh: VolumeMesh, cell: number): string {
  return `tetrahedron ${elementId(mesh, cell)} at ${describePoint(...centroidOf(mesh, cell))}`;
}

function describePair(mesh: VolumeMesh, first: number, second: number): string {
  const ids = [elementId(mesh, first), elementId(mesh, second)];
  return `tetrahedra ${Math.min(...ids)} and ${Math.max(...ids)}`;
}

function describeFace(mesh: VolumeMesh, halfFace: number): string {
  const id = (corner: number): number => vertexId(mesh, faceVertex(mesh.tetrahedra, halfFace, corner));
  return `face with nodes ${id(0)}, ${id(1)} and ${id(2)}`;
}

function placeOn({ coords, tetrahedra }: VolumeMesh, halfFace: number, weights: readonly number[]): string {
  const [a, b, c] = faceVertices(tetrahedra, [halfFace]);
  const along = (axis: number): number => {
    const start = coords[3 * a + axis];
    return start + weights[1] * (coords[3 * b + axis] - start) + weights[2] * (coords[3 * c + axis] - start);
  };
  return describePoint(along(0), along(1), along(2));
}
