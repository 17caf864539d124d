import { againstBypass, checkedMargin, type EdgeCondition } from "../contract/condition.ts";
import { strongestBypass } from "../field/dihedral-margin.ts";
import { isBarelyNegative } from "../field/right-angle.ts";
import type { VolumeElement } from "../field/volume-element.ts";
import { NONE } from "../mesh/half-edges.ts";
import { elementCount, TETRAHEDRON_EDGES, type VolumeMesh, vertexCount } from "../mesh/mesh.ts";
import type { EdgeSums } from "./edge-margins.ts";

/** The sums of each edge: of weighted margins and of weights; then the strongest weighted bypass. */
const SUMS = 3;

export class TetrahedronEdgeSums implements EdgeSums<VolumeElement> {
  private readonly mesh: VolumeMesh;
  private readonly condition: EdgeCondition;
  private readonly own = new Float64Array(6);
  private readonly edgesOf: Int32Array;
  private readonly sums: Float64Array;

  constructor(mesh: VolumeMesh, condition: EdgeCondition) {
    const { edgesOf, count } = numberEdges(mesh);
    this.mesh = mesh;
    this.condition = condition;
    this.edgesOf = edgesOf;
    this.sums = new Float64Array(SUMS * count);
  }

  add(index: number, element: VolumeElement): void {
    const { condition, own, edgesOf, sums } = this;
    const given = condition.volumeEdgeMargins?.(element, own.fill(Number.NaN));
    const hasVolume = element.volume > 0;
    const weight = hasVolume ? checkedMargin(given, condition, element, "weight") : Number.NaN;
    for (let edge = 0; edge < 6; edge++) {
      const at = SUMS * edgesOf[6 * index + edge];
      sums[at] += weight * (hasVolume ? checkedMargin(own[edge], condition, element) : Number.NaN);
      sums[at + 1] += weight;
      sums[at + 2] = Math.max(sums[at + 2], weight * strongestBypass(own, edge));
    }
  }

  margins(exempt?: Uint8Array): Float64Array {
    const { edgesOf, sums } = this;
    const { tetrahedra } = this.mesh;
    const margins = new Float64Array(elementCount(this.mesh)).fill(Number.POSITIVE_INFINITY);
    for (let slot = 0; slot < edgesOf.length; slot++) {
      const at = SUMS * edgesOf[slot];
      let margin = sums[at] / sums[at + 1];
      if (isBarelyNegative(margin)) margin = againstBypass(margin, sums[at + 2] / sums[at + 1]);
      if (margin < 0 && exempt?.[endOf(tetrahedra, slot, 0)] && exempt[endOf(tetrahedra, slot, 1)]) margin = 0;
      const element = (slot / 6) | 0;
      margins[element] = Math.min(margins[element], margin);
    }
    return margins;
  }
}

/** Slot 6 t + i is edge i of tetrahedron t. */
function endOf(tetrahedra: Int32Array, slot: number, end: 0 | 1): number {
  return tetrahedra[4 * ((slot / 6) | 0) + TETRAHEDRON_EDGES[2 * (slot % 6) + end]];
}

/** The edge in each slot. Slots are listed at their lower vertex, where those with the same higher one are one edge. */
function numberEdges(mesh: VolumeMesh): { readonly edgesOf: Int32Array; readonly count: number } {
  const { tetrahedra } = mesh;
  const vertices = vertexCount(mesh);
  const heads = new Int32Array(vertices).fill(NONE);
  // A slot holds the next of its list until it gets its edge.
  const edgesOf = new Int32Array(6 * elementCount(mesh));
  for (let slot = 0; slot < edgesOf.length; slot++) {
    const lower = Math.min(endOf(tetrahedra, slot, 0), endOf(tetrahedra, slot, 1));
    edgesOf[slot] = heads[lower];
    heads[lower] = slot;
  }
  const lastEdgeTo = new Int32Array(vertices).fill(NONE);
  let count = 0;
  for (let lower = 0; lower < vertices; lower++) {
    const firstEdge = count;
    for (let slot = heads[lower]; slot !== NONE; ) {
      const next = edgesOf[slot];
      const higher = endOf(tetrahedra, slot, 0) + endOf(tetrahedra, slot, 1) - lower;
      if (lastEdgeTo[higher] < firstEdge) lastEdgeTo[higher] = count++;
      edgesOf[slot] = lastEdgeTo[higher];
      slot = next;
    }
  }
  return { edgesOf, count };
}
