// A hierarchy of boxes in space, for what Flatbush does in the plane.

/** Testing a few items costs less than going down to each. */
const LEAF_SIZE = 4;

/** Looks at an item, and returns the squared distance within which others still matter. A negative one ends the search. */
export type Visitor = (item: number) => number;

/** Node n has the children 2n and 2n + 1, which halve its items along their longest side. The root is 1. */
export class BoxTree {
  /** The items, leaf by leaf. */
  readonly order: Int32Array;
  /** By node: the least x, y and z, and then the greatest. */
  private readonly boxes: Float64Array;
  private readonly point = new Float64Array(3);
  private squaredReach = 0;

  /** Each item has `corners` vertices. */
  constructor(coords: Float64Array, vertices: Int32Array, corners: number) {
    const count = vertices.length / corners;
    const order = new Int32Array(count).map((_: number, item: number): number => item);
    const boxes = new Float64Array(12 * 2 ** Math.max(0, Math.ceil(Math.log2(count / LEAF_SIZE))));
    const centres = new Float64Array(3 * count);
    for (let at = 0; at < vertices.length; at++) {
      const item = Math.floor(at / corners);
      for (let axis = 0; axis < 3; axis++) centres[3 * item + axis] += coords[3 * vertices[at] + axis];
    }
    const build = (node: number, from: number, to: number): void => {
      if (to - from > LEAF_SIZE) {
        const middle = (from + to) >> 1;
        partition(order, from, to - 1, middle, centres, longestAxis(order, from, to, centres));
        build(2 * node, from, middle);
        build(2 * node + 1, middle, to);
      }
      boxes.fill(Infinity, 6 * node, 6 * node + 3).fill(-Infinity, 6 * node + 3, 6 * node + 6);
      if (to - from > LEAF_SIZE) for (let at = 12 * node; at < 12 * node + 12; at += 3) widen(boxes, node, boxes, at);
      else {
        for (let at = corners * from; at < corners * to; at++) {
          widen(boxes, node, coords, 3 * vertices[corners * order[Math.floor(at / corners)] + (at % corners)]);
        }
      }
    };
    build(1, 0, count);
    this.order = order;
    this.boxes = boxes;
  }

  /** Visits every item within reach of the point, and some more, the near ones first. Allocates nothing. */
  search(x: number, y: number, z: number, squaredReach: number, visit: Visitor): void {
    this.point[0] = x;
    this.point[1] = y;
    this.point[2] = z;
    this.squaredReach = squaredReach;
    this.descend(1, 0, this.order.length, visit);
  }

  private descend(node: number, from: number, to: number, visit: Visitor): void {
    if (to - from <= LEAF_SIZE) {
      for (let at = from; at < to && this.squaredReach >= 0; at++) this.squaredReach = visit(this.order[at]);
      return;
    }
    const middle = (from + to) >> 1;
    const lower = this.squaredGap(2 * node);
    const upper = this.squaredGap(2 * node + 1);
    if (upper < lower && upper <= this.squaredReach) this.descend(2 * node + 1, middle, to, visit);
    if (lower <= this.squaredReach) this.descend(2 * node, from, middle, visit);
    if (upper >= lower && upper <= this.squaredReach) this.descend(2 * node + 1, middle, to, visit);
  }

  private squaredGap(node: number): number {
    const { boxes, point } = this;
    let sum = 0;
    for (let axis = 0; axis < 3; axis++) {
      const gap = Math.max(0, boxes[6 * node + axis] - point[axis], point[axis] - boxes[6 * node + 3 + axis]);
      sum += gap * gap;
    }
    return sum;
  }
}

/** Makes a node's box hold the point that starts at `coords[at]`. */
function widen(boxes: Float64Array, node: number, coords: Float64Array, at: number): void {
  for (let axis = 0; axis < 3; axis++) {
    boxes[6 * node + axis] = Math.min(boxes[6 * node + axis], coords[at + axis]);
    boxes[6 * node + 3 + axis] = Math.max(boxes[6 * node + 3 + axis], coords[at + axis]);
  }
}

const extent = new Float64Array(6);

function longestAxis(order: Int32Array, from: number, to: number, centres: Float64Array): number {
  extent.fill(Infinity, 0, 3).fill(-Infinity, 3);
  for (let at = from; at < to; at++) widen(extent, 0, centres, 3 * order[at]);
  const longer = extent[4] - extent[1] > extent[3] - extent[0] ? 1 : 0;
  return extent[5] - extent[2] > extent[3 + longer] - extent[longer] ? 2 : longer;
}

/** Hoare's selection: no item from `first` to `last` is then on the wrong side of `middle`. */
function partition(
  order: Int32Array,
  first: number,
  last: number,
  middle: number,
  centres: Float64Array,
  axis: number,
): void {
  for (let left = first, right = last, round = 1; left < right; round++) {
    // Pivots at irrational shares keep the time linear on regular grids.
    const pivot = centres[3 * order[left + Math.floor(((round * Math.SQRT2) % 1) * (right - left))] + axis];
    let low = left;
    let high = right;
    while (low <= high) {
      while (centres[3 * order[low] + axis] < pivot) low++;
      while (centres[3 * order[high] + axis] > pivot) high--;
      if (low > high) break;
      const item = order[low];
      order[low++] = order[high];
      order[high--] = item;
    }
    if (high < middle) left = low;
    if (middle < low) right = high;
  }
}
