import { againstBypass, checkedMargin, type EdgeCondition } from "../contract/condition.ts";
import { strongestBypass } from "../field/dihedral-margin.ts";
import { isBarelyNegative } from "../field/right-angle.ts";
import type { VolumeElement } from "../field/volume-element.ts";
import { elementCount, TETRAHEDRON_EDGES, type VolumeMesh } from "../mesh/mesh.ts";
import type { EdgeSums } from "./edge-margins.ts";
import { numberEdges } from "./edge-numbers.ts";

/** The sums of each edge: of weighted margins and of weights; then the strongest weighted bypass. */
const SUMS = 3;

export class TetrahedronEdgeSums implements EdgeSums<VolumeElement> {
  private readonly mesh: VolumeMesh;
  private readonly condition: EdgeCondition;
  private readonly own: Float64Array;
  /** The margins in the rows of the edges' first ends and, if they differ, in those of their second ends. */
  private readonly byEnd: readonly Float64Array[];
  private readonly edgesOf: Int32Array;
  private readonly sums: Float64Array;

  constructor(mesh: VolumeMesh, condition: EdgeCondition) {
    const { edgesOf, count } = numberEdges(mesh, TETRAHEDRON_EDGES);
    this.mesh = mesh;
    this.condition = condition;
    this.own = new Float64Array(condition.directedMargins ? 12 : 6);
    this.byEnd = condition.directedMargins ? [this.own.subarray(0, 6), this.own.subarray(6)] : [this.own];
    this.edgesOf = edgesOf;
    this.sums = new Float64Array(SUMS * this.byEnd.length * count);
  }

  add(index: number, element: VolumeElement): void {
    const { condition, own, byEnd, sums } = this;
    own.fill(Number.NaN);
    const given = condition.directedMargins
      ? condition.directedMargins(element, own)
      : condition.volumeEdgeMargins?.(element, own);
    const hasVolume = element.volume > 0;
    const weight = hasVolume ? checkedMargin(given, condition, element, "weight") : Number.NaN;
    for (let end = 0; end < byEnd.length; end++) {
      for (let edge = 0; edge < 6; edge++) {
        const at = this.sumsAt(6 * index + edge, end);
        sums[at] += weight * (hasVolume ? checkedMargin(byEnd[end][edge], condition, element) : Number.NaN);
        sums[at + 1] += weight;
        sums[at + 2] = Math.max(sums[at + 2], weight * strongestBypass(byEnd[end], edge));
      }
    }
  }

  margins(exempt?: Uint8Array): Float64Array {
    const { edgesOf, sums } = this;
    const { tetrahedra } = this.mesh;
    const ends = this.byEnd.length;
    const margins = new Float64Array(elementCount(this.mesh)).fill(Number.POSITIVE_INFINITY);
    for (let slot = 0; slot < edgesOf.length; slot++) {
      const element = (slot / 6) | 0;
      for (let end = 0; end < ends; end++) {
        const at = this.sumsAt(slot, end);
        let margin = sums[at] / sums[at + 1];
        if (isBarelyNegative(margin)) margin = againstBypass(margin, sums[at + 2] / sums[at + 1]);
        if (margin < 0 && exempt?.[endOf(tetrahedra, slot, end)] && (ends === 2 || exempt[endOf(tetrahedra, slot, 1)]))
          margin = 0;
        margins[element] = Math.min(margins[element], margin);
      }
    }
    return margins;
  }

  /** Where the sums for the row of one end of a slot's edge start. That of the lower vertex comes first. */
  private sumsAt(slot: number, end: number): number {
    if (this.byEnd.length === 1) return SUMS * this.edgesOf[slot];
    const { tetrahedra } = this.mesh;
    const isHigher = endOf(tetrahedra, slot, end) > endOf(tetrahedra, slot, 1 - end);
    return SUMS * (2 * this.edgesOf[slot] + (isHigher ? 1 : 0));
  }
}

/** Slot 6 t + i is edge i of tetrahedron t. */
function endOf(tetrahedra: Int32Array, slot: number, end: number): number {
  return tetrahedra[4 * ((slot / 6) | 0) + TETRAHEDRON_EDGES[2 * (slot % 6) + end]];
}
