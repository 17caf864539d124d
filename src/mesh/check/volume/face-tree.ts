import { countTo } from "../../../base/collections.ts";

/** Up to this many faces share a leaf. */
const LEAF_SIZE = 6;
/** Below this depth, a node is halved by count and not by place, so that steep grading cannot make the tree deep. */
const DEEPEST_SPATIAL_SPLIT = 60;

/** Writes the least x, y and z of `count` vertices from `first` on, then the greatest, to `out` from `at` on. */
export function loadBox(
  coords: Float64Array,
  vertices: Int32Array,
  first: number,
  count: number,
  out: Float64Array,
  at = 0,
): void {
  for (let axis = 0; axis < 3; axis++) {
    let low = Infinity;
    let high = -Infinity;
    for (let corner = first; corner < first + count; corner++) {
      const value = coords[3 * vertices[corner] + axis];
      if (value < low) low = value;
      if (value > high) high = value;
    }
    out[at + axis] = low;
    out[at + 3 + axis] = high;
  }
}

/** Finds triangles in space by their bounding boxes. */
export class FaceTree {
  /** The faces that the last search found come first. */
  readonly found: Int32Array;
  private readonly faceBoxes: Float64Array;
  private readonly order: Int32Array;
  /** Nodes are in depth-first order. Each has a range of `order`, and the node that follows all its descendants. */
  private readonly nodes: Int32Array;
  private readonly nodeBoxes: Float64Array;
  private nodeCount = 0;

  /** `faces` has three vertices a face. */
  constructor(coords: Float64Array, faces: Int32Array) {
    const count = faces.length / 3;
    this.found = new Int32Array(count);
    this.order = countTo(count);
    this.faceBoxes = new Float64Array(6 * count);
    for (let face = 0; face < count; face++) loadBox(coords, faces, 3 * face, 3, this.faceBoxes, 6 * face);
    this.nodes = new Int32Array(3 * (2 * count + 1));
    this.nodeBoxes = new Float64Array(6 * (2 * count + 1));
    this.addNode(0, count, 0);
  }

  /** Returns how many faces have boxes that meet this one. */
  search(box: Float64Array): number {
    const { nodes, nodeBoxes, faceBoxes, order, found } = this;
    let count = 0;
    for (let node = 0; node < this.nodeCount; ) {
      const next = nodes[3 * node + 2];
      if (!meets(nodeBoxes, 6 * node, box)) node = next;
      else if (++node === next) {
        for (let rank = nodes[3 * node - 3]; rank < nodes[3 * node - 2]; rank++) {
          if (meets(faceBoxes, 6 * order[rank], box)) found[count++] = order[rank];
        }
      }
    }
    return count;
  }

  private addNode(first: number, end: number, depth: number): void {
    const { nodes, faceBoxes, order } = this;
    const node = this.nodeCount++;
    const box = this.nodeBoxes.subarray(6 * node, 6 * node + 6);
    let widest = { axis: 0, width: 0, middle: 0 };
    for (let axis = 0; axis < 3; axis++) {
      let [low, high, lastLow] = [Infinity, -Infinity, -Infinity];
      for (let rank = first; rank < end; rank++) {
        low = Math.min(low, faceBoxes[6 * order[rank] + axis]);
        lastLow = Math.max(lastLow, faceBoxes[6 * order[rank] + axis]);
        high = Math.max(high, faceBoxes[6 * order[rank] + 3 + axis]);
      }
      box[axis] = low;
      box[3 + axis] = high;
      if (lastLow - low > widest.width) widest = { axis, width: lastLow - low, middle: (low + lastLow) / 2 };
    }
    if (end - first > LEAF_SIZE) {
      let split = depth < DEEPEST_SPATIAL_SPLIT ? this.partition(first, end, widest.axis, widest.middle) : first;
      if (split === first || split === end) split = (first + end) >> 1;
      this.addNode(first, split, depth + 1);
      this.addNode(split, end, depth + 1);
    }
    nodes[3 * node] = first;
    nodes[3 * node + 1] = end;
    nodes[3 * node + 2] = this.nodeCount;
  }

  /** Brings the faces that start below `level` to the front, and returns where the others begin. */
  private partition(first: number, end: number, axis: number, level: number): number {
    const { order, faceBoxes } = this;
    let split = first;
    for (let rank = first; rank < end; rank++) {
      const face = order[rank];
      if (faceBoxes[6 * face + axis] >= level) continue;
      order[rank] = order[split];
      order[split++] = face;
    }
    return split;
  }
}

function meets(boxes: Float64Array, at: number, box: Float64Array): boolean {
  return (
    boxes[at] <= box[3] &&
    boxes[at + 3] >= box[0] &&
    boxes[at + 1] <= box[4] &&
    boxes[at + 4] >= box[1] &&
    boxes[at + 2] <= box[5] &&
    boxes[at + 5] >= box[2]
  );
}
