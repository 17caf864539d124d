import type { SchemeTerms } from "../../contract/terms.ts";
import {
  type AnyMesh,
  cellsOf,
  dimensionOf,
  elementCount,
  isVolume,
  TETRAHEDRON_EDGES,
  vertexCount,
} from "../../mesh/mesh.ts";
import type { Model, Transport } from "../../problem/model.ts";
import type { StepRange } from "../../result/terms.ts";
import { numberEdges } from "../edge-numbers.ts";
import { exemptVertices } from "../exemptions.ts";
import { elementLoader } from "./elements.ts";

export const NO_STEP: StepRange = { smallest: null, largest: null };

const TRIANGLE_PAIRS = Int32Array.of(0, 1, 0, 2, 1, 2);
/** An entry below this share of its element's entries is a zero with rounding errors, and can balance no mass. */
const NOISE = 1e-12;

/** The steps that the entries seen so far allow. */
class Window {
  /** Both times theta, or times 1 - theta. */
  smallest = 0;
  largest = Infinity;

  /** L_ij + M_ij / (theta dt) <= 0. `size` is the scale of the entry's rounding errors. */
  addCoupling(steady: number, mass: number, size: number): void {
    if (mass <= 0) return;
    this.smallest = Math.max(this.smallest, -steady > NOISE * size ? mass / -steady : Infinity);
  }

  /** M_ii / dt - (1 - theta) L_ii >= 0. */
  addDiagonal(steady: number, mass: number): void {
    if (steady > 0) this.largest = Math.min(this.largest, mass / steady);
  }
}

/** The safe steps over the rows that count, given that the steady operator has no positive entry in them. */
export function stepRange(mesh: AnyMesh, model: Model, transport: Transport, terms: SchemeTerms): StepRange {
  const operator = terms.operator(transport);
  const { diffusion, convection, reaction, mass } = operator;
  const load = elementLoader(mesh, model);
  const cells = cellsOf(mesh);
  const corners = dimensionOf(mesh) + 1;
  const ends = isVolume(mesh) ? TETRAHEDRON_EDGES : TRIANGLE_PAIRS;
  const edges = terms.isNodal ? numberEdges(mesh, ends) : undefined;
  const exempt = edges && exemptVertices(mesh, model);
  // L, M and the size for each direction of an edge; L and M for each vertex.
  const couplings = new Float64Array(edges ? 6 * edges.count : 0);
  const diagonals = new Float64Array(edges ? 2 * vertexCount(mesh) : 0);
  const steady = (at: number): number => diffusion[at] + convection[at] + reaction[at];
  const window = new Window();
  for (let index = 0, first = 0; index < elementCount(mesh); index++, first += corners) {
    operator.load(load(index));
    let size = 0;
    for (let end = 0; end < ends.length; end += 2)
      size = Math.max(size, Math.abs(diffusion[corners * ends[end] + ends[end + 1]]));
    for (let end = 0; end < ends.length; end++) {
      const row = cells[first + ends[end]];
      const at = corners * ends[end] + ends[end ^ 1];
      if (edges === undefined) window.addCoupling(steady(at), mass[at], size);
      else if (!exempt?.[row]) {
        const to = 6 * edges.edgesOf[(ends.length * index + end) >> 1] + (row < cells[first + ends[end ^ 1]] ? 0 : 3);
        couplings[to] += steady(at);
        couplings[to + 1] += mass[at];
        couplings[to + 2] += size;
      }
    }
    for (let corner = 0, at = 0; corner < corners; corner++, at += corners + 1) {
      const row = cells[first + corner];
      if (edges === undefined) window.addDiagonal(steady(at), mass[at]);
      else if (!exempt?.[row]) {
        diagonals[2 * row] += steady(at);
        diagonals[2 * row + 1] += mass[at];
      }
    }
  }
  for (let at = 0; at < couplings.length; at += 3)
    window.addCoupling(couplings[at], couplings[at + 1], couplings[at + 2]);
  for (let at = 0; at < diagonals.length; at += 2) window.addDiagonal(diagonals[at], diagonals[at + 1]);
  const theta = transport.time?.theta ?? 1;
  const largest = window.largest / (1 - theta);
  if (!(window.smallest < Infinity)) return NO_STEP;
  return { smallest: window.smallest / theta, largest: largest < Infinity ? largest : null };
}
