import { againstBypass, checkedMargin, type EdgeCondition } from "../contract/condition.ts";
import { strongestBypass } from "../field/dihedral-margin.ts";
import { isBarelyNegative } from "../field/right-angle.ts";
import type { VolumeElement } from "../field/volume-element.ts";
import { elementCount, TETRAHEDRON_EDGES, type VolumeMesh } from "../mesh/mesh.ts";
import type { EdgeSums } from "./edge-margins.ts";
import { numberEdges } from "./edge-numbers.ts";

/** The sums of each edge: of weighted margins and of weights; then the strongest weighted bypass. */
const SUMS = 3;
/** Shares are added to the sums this many at a time, in a loop so tight that it fetches many scattered edges at once. */
const BATCH = 1536;

export class TetrahedronEdgeSums implements EdgeSums<VolumeElement> {
  private readonly mesh: VolumeMesh;
  private readonly condition: EdgeCondition;
  private readonly own: Float64Array;
  /** The margins in the rows of the edges' first ends and, if they differ, in those of their second ends. */
  private readonly byEnd: readonly Float64Array[];
  private readonly edgesOf: Int32Array;
  private readonly sums: Float64Array;
  private readonly pendingPlaces: Int32Array = new Int32Array(BATCH);
  private readonly pendingShares: Float64Array = new Float64Array(SUMS * BATCH);
  private pending = 0;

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
    const { condition, own, byEnd, pendingPlaces, pendingShares } = this;
    if (this.pending + own.length > BATCH) this.addPending();
    for (let at = 0; at < own.length; at++) own[at] = Number.NaN;
    const given = condition.directedMargins
      ? condition.directedMargins(element, own)
      : condition.volumeEdgeMargins?.(element, own);
    const hasVolume = element.volume > 0;
    const weight = hasVolume ? checkedMargin(given, condition, element, "weight") : Number.NaN;
    for (let end = 0; end < byEnd.length; end++) {
      for (let edge = 0; edge < 6; edge++) {
        const at = SUMS * this.pending;
        pendingPlaces[this.pending++] = this.rowOf(6 * index + edge, end);
        pendingShares[at] = weight * (hasVolume ? checkedMargin(byEnd[end][edge], condition, element) : Number.NaN);
        pendingShares[at + 1] = weight;
        pendingShares[at + 2] = weight * strongestBypass(byEnd[end], edge);
      }
    }
  }

  margins(exempt?: Uint8Array): Float64Array {
    const byRow = this.rowMargins();
    const { tetrahedra } = this.mesh;
    const ends = this.byEnd.length;
    const margins = new Float64Array(elementCount(this.mesh));
    for (let element = 0; element < margins.length; element++) {
      let least = Number.POSITIVE_INFINITY;
      for (let slot = 6 * element; slot < 6 * element + 6; slot++) {
        for (let end = 0; end < ends; end++) {
          const margin = byRow[this.rowOf(slot, end)];
          const isExempt = exempt?.[endOf(tetrahedra, slot, end)] && (ends === 2 || exempt[endOf(tetrahedra, slot, 1)]);
          least = Math.min(least, isExempt && margin < 0 ? 0 : margin);
        }
      }
      margins[element] = least;
    }
    return margins;
  }

  private addPending(): void {
    const { sums, pendingPlaces, pendingShares, pending } = this;
    for (let entry = 0; entry < pending; entry++) {
      const at = SUMS * pendingPlaces[entry];
      sums[at] += pendingShares[SUMS * entry];
      sums[at + 1] += pendingShares[SUMS * entry + 1];
    }
    for (let entry = 0; entry < pending; entry++) {
      const at = SUMS * pendingPlaces[entry] + 2;
      sums[at] = Math.max(sums[at], pendingShares[SUMS * entry + 2]);
    }
    this.pending = 0;
  }

  private rowMargins(): Float64Array {
    const { sums } = this;
    this.addPending();
    const margins = new Float64Array(sums.length / SUMS);
    for (let row = 0, at = 0; row < margins.length; row++, at += SUMS) {
      const margin = sums[at] / sums[at + 1];
      margins[row] = isBarelyNegative(margin) ? againstBypass(margin, sums[at + 2] / sums[at + 1]) : margin;
    }
    return margins;
  }

  /** The number of the sums for the row of one end of a slot's edge. That of the lower vertex comes first. */
  private rowOf(slot: number, end: number): number {
    if (this.byEnd.length === 1) return this.edgesOf[slot];
    const { tetrahedra } = this.mesh;
    const isHigher = endOf(tetrahedra, slot, end) > endOf(tetrahedra, slot, 1 - end);
    return 2 * this.edgesOf[slot] + (isHigher ? 1 : 0);
  }
}

/** Slot 6 t + i is edge i of tetrahedron t. */
function endOf(tetrahedra: Int32Array, slot: number, end: number): number {
  return tetrahedra[4 * ((slot / 6) | 0) + TETRAHEDRON_EDGES[2 * (slot % 6) + end]];
}
