import { lowerOf } from "../base/collections.ts";
import { scramble, slotsFor } from "./build/simplex-set.ts";
import { NONE } from "./half-edges.ts";
import { TETRAHEDRON_FACES } from "./mesh.ts";

// Half-face 4t + i is the face of tetrahedron t that lies opposite its corner i, so `tetrahedra[h]` is its apex.

export function tetrahedronOf(halfFace: number): number {
  return halfFace >> 2;
}

/** Vertex 0, 1 or 2 of a half-face. They run counter-clockwise, seen from outside its tetrahedron. */
export function faceVertex(tetrahedra: Int32Array, halfFace: number, corner: number): number {
  return tetrahedra[(halfFace & ~3) + TETRAHEDRON_FACES[3 * (halfFace & 3) + corner]];
}

/** The three vertices of each of some half-faces. */
export function faceVertices(tetrahedra: Int32Array, halfFaces: ArrayLike<number>): Int32Array {
  const vertices = new Int32Array(3 * halfFaces.length);
  for (let at = 0; at < vertices.length; at++) vertices[at] = faceVertex(tetrahedra, halfFaces[(at / 3) | 0], at % 3);
  return vertices;
}

/** Pairs the faces of tetrahedra, in linear time. */
export class FaceNeighbours {
  /** For each half-face, the one on its other side, or `NONE` on the boundary. */
  readonly twins: Int32Array;
  /** Pairs of half-faces that lie on the same side of one face. A sound mesh has none. */
  readonly repeats: number[] = [];

  constructor(tetrahedra: Int32Array, vertices: number) {
    this.twins = new Int32Array(tetrahedra.length).fill(NONE);
    const { start, halfFaces } = listByLowestVertex(tetrahedra, vertices);
    let longest = 0;
    for (let vertex = 0; vertex < vertices; vertex++) longest = Math.max(longest, start[vertex + 1] - start[vertex]);
    const table = new Int32Array(3 * slotsFor(longest));
    const faces = new Int32Array(4 * longest);
    for (let vertex = 0; vertex < vertices; vertex++) {
      // So tight a loop fetches scattered cells many at a time.
      for (let entry = start[vertex], at = 0; entry < start[vertex + 1]; entry++) {
        faces[at++] = halfFaces[entry];
        for (let corner = 0; corner < 3; corner++) faces[at++] = faceVertex(tetrahedra, halfFaces[entry], corner);
      }
      this.pairAround(vertex, faces, start[vertex + 1] - start[vertex], table);
    }
  }

  /** The half-faces without a twin, in rising order. */
  boundary(): number[] {
    const { twins } = this;
    const boundary: number[] = [];
    for (let halfFace = 0; halfFace < twins.length; halfFace++) if (twins[halfFace] === NONE) boundary.push(halfFace);
    return boundary;
  }

  /**
   * `faces` has each half-face and its three vertices. `table` is a hash table, small enough for the cache: a half-face,
   * then its two vertices after the `lowest`.
   */
  private pairAround(lowest: number, faces: Int32Array, count: number, table: Int32Array): void {
    const { twins } = this;
    const mask = slotsFor(count) - 1;
    table.fill(NONE, 0, 3 * (mask + 1));
    for (let at = 0; at < 4 * count; at += 4) {
      const halfFace = faces[at];
      const a = faces[at + 1];
      const b = faces[at + 2];
      const c = faces[at + 3];
      const second = a === lowest ? b : b === lowest ? c : a;
      const third = a + b + c - lowest - second;
      let slot = (scramble(second) + scramble(third)) & mask;
      for (; table[3 * slot] !== NONE; slot = (slot + 1) & mask) {
        const other = table[3 * slot];
        if (table[3 * slot + 1] === second && table[3 * slot + 2] === third) {
          this.repeats.push(other, halfFace);
          break;
        }
        if (table[3 * slot + 1] === third && table[3 * slot + 2] === second && twins[other] === NONE) {
          twins[other] = halfFace;
          twins[halfFace] = other;
        }
      }
      table[3 * slot] = halfFace;
      table[3 * slot + 1] = second;
      table[3 * slot + 2] = third;
    }
  }
}

/** A counting sort. The list of vertex v runs from `start[v]` up to `start[v + 1]`. */
function listByLowestVertex(tetrahedra: Int32Array, vertices: number): { start: Int32Array; halfFaces: Int32Array } {
  const start = new Int32Array(vertices + 1);
  for (let halfFace = 0; halfFace < tetrahedra.length; halfFace++) start[lowestVertex(tetrahedra, halfFace)]++;
  for (let vertex = 0; vertex < vertices; vertex++) start[vertex + 1] += start[vertex];
  const halfFaces = new Int32Array(tetrahedra.length);
  for (let halfFace = tetrahedra.length - 1; halfFace >= 0; halfFace--) {
    halfFaces[--start[lowestVertex(tetrahedra, halfFace)]] = halfFace;
  }
  return { start, halfFaces };
}

function lowestVertex(tetrahedra: Int32Array, halfFace: number): number {
  return lowerOf(lowerOf(tetrahedra[halfFace ^ 1], tetrahedra[halfFace ^ 2]), tetrahedra[halfFace ^ 3]);
}
