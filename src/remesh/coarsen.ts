// Sizes are chosen so that a pass is easy to find. Once there is one, most of the vertices that they added can go.

import { IntList, IntSet } from "../base/lists.ts";
import type { ScalarField } from "../field/fields.ts";
import { NONE, previousHalfEdge, triangleOf } from "../mesh/half-edges.ts";
import { TermBound } from "./adapt/term-bound.ts";
import { type EditableMesh, FIXED } from "./editable/editable-mesh.ts";
import { collapse } from "./editable/edits.ts";
import type { Mark } from "./editable/journal.ts";
import { type Assessor, SOUND } from "./quality/assessor.ts";
import { centroidCoordinate } from "./quality/metric.ts";
import { Shape, UNIT_AREA } from "./quality/shape.ts";
import { Relaxer } from "./search/relaxer.ts";
import type { Workspace } from "./workspace.ts";

/** Relaxation leaves triangles alone up to about 84 degrees, which gives the others more room than the search does. */
const TOLERATED_PRODUCT = 0.8;
/** No new triangle is obtuse, even where an edge condition would let it pass. */
const RIGHT_ANGLE_PRODUCT = 1 + 1e-9;
/** In units of the requested size. */
const LONGEST_EDGE = 2;
/** A round of relaxation that leaves this share of the excess of the one before is the last. */
const LEAST_PROGRESS = 0.8;
const SWEEPS = 3;
const WEIGHT_FACTOR = 3;
/** The rounds of relaxation that coarsening may spend in all. One costs several where it has to sample the field. */
const BASE_WORK = 40_000;
const WORK_PER_ELEMENT = 2;
const SAMPLING_COST = 8;

/** How many of a vertex's shortest edges are tried, and the rounds of relaxation that each gets. */
interface Effort {
  readonly edges: number;
  readonly rounds: number;
}

/** What goes easily goes first, which makes the most of the work allowed. */
const EFFORTS: readonly Effort[] = [
  { edges: 1, rounds: 2 },
  { edges: 3, rounds: 6 },
];

const TESTS = ["shape", "solver's rule", "fine rule"] as const;

class Coarsener {
  work = 0;
  /** The vertices near which the mesh has changed since they were last tried. */
  private readonly open: IntSet = new IntSet();
  private readonly mesh: EditableMesh;
  private readonly assessor: Assessor;
  private readonly request: ScalarField;
  private readonly terms: TermBound | undefined;
  private readonly relaxer: Relaxer;
  private readonly shape: Shape = new Shape();
  private readonly spokes: IntList = new IntList();
  private readonly changed: IntSet = new IntSet();
  private readonly faulty: IntList = new IntList();

  constructor(workspace: Workspace, request: ScalarField) {
    const { mesh, assessor } = workspace;
    this.mesh = mesh;
    this.assessor = assessor;
    this.request = request;
    this.terms = TermBound.of(workspace.settings);
    assessor.comfortable = TOLERATED_PRODUCT;
    this.relaxer = new Relaxer(workspace);
    this.relaxer.holdsMetrics = !assessor.hasTerms;
    mesh.weight.fill(1);
    for (let triangle = 0; triangle < mesh.triangleSlots; triangle++)
      if (mesh.isAlive(triangle)) assessor.score(triangle);
  }

  openAll(): void {
    for (let vertex = 0; vertex < this.mesh.vertexSlots; vertex++) this.open.add(vertex);
  }

  /** The open vertices round which the mesh is finer than the request, the finest first. They are then closed. */
  takeCrowded(): number[] {
    const fullness = new Float64Array(this.mesh.vertexSlots);
    const open = Array.from(this.open.values());
    this.open.clear();
    for (const vertex of open) fullness[vertex] = this.fullness(vertex);
    return open
      .filter((vertex: number): boolean => fullness[vertex] < 1)
      .sort((a: number, b: number): number => fullness[a] - fullness[b]);
  }

  /** The mean area that the triangles round a vertex would have without it, over that of the request. */
  fullness(vertex: number): number {
    const { mesh, spokes } = this;
    if (mesh.constraint[vertex] === FIXED || mesh.leaving[vertex] === NONE) return Number.POSITIVE_INFINITY;
    mesh.ring(vertex, spokes);
    let units = 0;
    for (let index = 0; index < spokes.length; index++) {
      const triangle = triangleOf(spokes.items[index]);
      const size = Math.min(
        this.requestAt(triangle),
        this.terms?.sizeAt(mesh, triangle, mesh.region[triangle]) ?? Number.POSITIVE_INFINITY,
      );
      units += mesh.area(triangle) / (UNIT_AREA * size * size);
    }
    return units / (spokes.length - (mesh.twins[spokes.items[0]] === NONE ? 1 : 2));
  }

  /** Collapses one of a vertex's edges, if relaxation then makes all that has changed sound. */
  remove(vertex: number, { edges, rounds }: Effort): void {
    const { mesh } = this;
    const mark = mesh.journal.mark();
    let tried = 0;
    for (const halfEdge of this.edgesByLength(vertex)) {
      const kept = collapse(mesh, halfEdge, mesh.triangles[halfEdge] !== vertex);
      if (kept === NONE) continue;
      if (this.settle(kept, mark, rounds)) {
        this.reopenChanged();
        break;
      }
      mesh.journal.undo(mark);
      if (++tried === edges) break;
    }
    mesh.journal.commit();
  }

  private requestAt(triangle: number): number {
    const { mesh } = this;
    return this.request(
      centroidCoordinate(mesh, triangle, 0),
      centroidCoordinate(mesh, triangle, 1),
      mesh.region[triangle],
    );
  }

  private edgesByLength(vertex: number): number[] {
    const { mesh } = this;
    const edges = mesh.spokesOf(vertex);
    if (mesh.twins[edges[0]] === NONE) edges.push(previousHalfEdge(edges[edges.length - 1]));
    return edges.sort((a: number, b: number): number => mesh.length(a) - mesh.length(b));
  }

  /** Relaxes round a vertex, with more weight each time on what is still unsound. */
  private settle(vertex: number, mark: Mark, rounds: number): boolean {
    const { mesh, assessor, relaxer, faulty } = this;
    const samples =
      assessor.hasTerms || assessor.field[mesh.region[triangleOf(mesh.leaving[vertex])]].kind === "varying";
    relaxer.scoreRound(vertex);
    relaxer.patch.clear();
    relaxer.patch.add(vertex);
    relaxer.relax(1);
    relaxer.widen();
    for (let round = 0, before = Number.POSITIVE_INFINITY; round < rounds; round++) {
      this.work += samples ? SAMPLING_COST : 1;
      relaxer.relax(SWEEPS);
      const excess = this.findFaults(mark);
      if (faulty.length === 0) return this.isFineEnough();
      if (excess > LEAST_PROGRESS * before) return false;
      before = excess;
      relaxer.patch.clear();
      for (const triangle of faulty.values()) {
        for (let corner = 3 * triangle; corner < 3 * triangle + 3; corner++) relaxer.patch.add(mesh.triangles[corner]);
      }
      for (const corner of relaxer.patch.values()) {
        mesh.journal.saveVertex(corner);
        mesh.weight[corner] *= WEIGHT_FACTOR;
      }
      for (const corner of relaxer.patch.values()) relaxer.scoreRound(corner);
      relaxer.widen();
    }
    return false;
  }

  /** Lists the changed triangles that fail the cheapest test that any fails, and returns how far they are too blunt. */
  private findFaults(mark: Mark): number {
    const { mesh, assessor, changed, faulty, shape } = this;
    mesh.journal.changesSince(mark, changed);
    faulty.clear();
    let excess = 0;
    for (const test of TESTS) {
      assessor.trustedMargin = test === "fine rule" ? Number.POSITIVE_INFINITY : Number.NEGATIVE_INFINITY;
      for (let index = 0; index < changed.length; index++) {
        const triangle = changed.items[index];
        if (!mesh.isAlive(triangle)) continue;
        const isUnsound = test !== "shape" && assessor.assess(triangle) !== SOUND;
        const product = shape.loadTriangle(mesh, triangle).largestProduct();
        if (!isUnsound && product <= RIGHT_ANGLE_PRODUCT) continue;
        faulty.push(triangle);
        excess += Math.max(0, product - TOLERATED_PRODUCT);
      }
      if (faulty.length > 0) break;
    }
    return excess;
  }

  private isFineEnough(): boolean {
    const { mesh } = this;
    return this.changed.values().every((triangle: number): boolean => {
      if (!mesh.isAlive(triangle)) return true;
      const longest = Math.max(mesh.length(3 * triangle), mesh.length(3 * triangle + 1), mesh.length(3 * triangle + 2));
      return longest <= LONGEST_EDGE * this.requestAt(triangle);
    });
  }

  /** Gives the corners of the changed triangles their plain weight back, and another try. */
  private reopenChanged(): void {
    const { mesh, relaxer } = this;
    relaxer.patch.clear();
    for (const triangle of this.changed.values()) {
      for (let corner = 3 * triangle; corner < 3 * triangle + 3 && mesh.isAlive(triangle); corner++) {
        const vertex = mesh.triangles[corner];
        this.open.add(vertex);
        if (mesh.weight[vertex] !== 1) relaxer.patch.add(vertex);
        mesh.weight[vertex] = 1;
      }
    }
    for (const vertex of relaxer.patch.values()) relaxer.scoreRound(vertex);
  }
}

/**
 * Removes vertices from a sound mesh where it is finer than `request`, down to `fewest` elements. It stays sound.
 * Returns whether it was the limit on work that ended this.
 */
export async function coarsen(workspace: Workspace, request: ScalarField, fewest: number): Promise<boolean> {
  const { mesh, watch } = workspace;
  const coarsener = new Coarsener(workspace, request);
  const mostWork = BASE_WORK + WORK_PER_ELEMENT * mesh.elements;
  for (const effort of EFFORTS) {
    coarsener.openAll();
    for (let crowded = coarsener.takeCrowded(); crowded.length > 0; crowded = coarsener.takeCrowded()) {
      for (const vertex of crowded) {
        const mayGoOn = await watch.proceed({ phase: "repair", elements: mesh.elements, violations: 0 });
        if (!mayGoOn || mesh.elements <= fewest) return false;
        if (coarsener.work > mostWork) return true;
        if (coarsener.fullness(vertex) < 1) coarsener.remove(vertex, effort);
      }
    }
  }
  return false;
}
