import { IntSet } from "../../base/lists.ts";
import { NONE, triangleOf } from "../../mesh/half-edges.ts";
import { INFEASIBLE } from "../editable/editable-mesh.ts";
import { shortenEdges } from "../length/shorten.ts";
import { FRAGILE, SOUND, THIN, VIOLATING } from "../quality/assessor.ts";
import type { Workspace } from "../workspace.ts";
import { flipViolatingEdges } from "./flips.ts";
import { Relaxer } from "./relaxer.ts";
import { Trials } from "./trials.ts";

/** The search ends after so many attempts without a better mesh: a few for each unsound triangle, within limits. */
const PATIENCE_PER_TRIANGLE = 20;
const LEAST_PATIENCE = 60;
const MOST_PATIENCE = 600;
/** Removing elements lowers the count of violations too, so the search also ends if this few attempts bring a cure. */
const LEAST_CURE_RATE = 0.02;
const ATTEMPTS_FOR_RATE = 150;
/** Triangles between looks at the clock, which cost more than one triangle does. */
const SURVEY_SLICE = 4096;
/** Weights rise fast enough to free the search in a few attempts, and stop before they drown the rest in rounding. */
const WEIGHT_FACTOR = 3;
const HEAVIEST = 2 ** 20;
/** Triangles at an infeasible junction give way to all others. */
const INFEASIBLE_WEIGHT = 1e-3;
/** From this weight on, every move is checked against the field. */
const EXACT_FROM_WEIGHT = 8;
/** Sweeps over a triangle's corners; the wider patch gets one more. Beyond that, an edit does more good. */
const CORNER_SWEEPS = 2;

/** How many triangles there are of each `TriangleStatus`. The count of sound ones is not kept. */
export type Tally = readonly number[];

/** Fewer violations count first, then fewer fragile triangles, then fewer without a reserve. */
export function isBetter(tally: Tally, other: Tally): boolean {
  return (tally[VIOLATING] - other[VIOLATING] || tally[FRAGILE] - other[FRAGILE] || tally[THIN] - other[THIN]) < 0;
}

/** Weighted local search. Where it is stuck it raises the weights, which lets the fault move to where it can be cured. */
class Search {
  readonly tally: number[] = [0, 0, 0, 0];
  /** The triangles for the next round. */
  open: IntSet = new IntSet();
  attempts = 0;
  cures = 0;
  private readonly workspace: Workspace;
  private readonly relaxer: Relaxer;
  private readonly trials: Trials;
  private readonly changed: IntSet = new IntSet();

  constructor(workspace: Workspace) {
    const { mesh } = workspace;
    this.workspace = workspace;
    this.relaxer = new Relaxer(workspace);
    this.trials = new Trials(workspace, this.relaxer);
    for (let vertex = 0; vertex < mesh.vertexSlots; vertex++) {
      mesh.weight[vertex] = (mesh.vertexFlags[vertex] & INFEASIBLE) === 0 ? 1 : INFEASIBLE_WEIGHT;
    }
    mesh.status.fill(SOUND);
  }

  /** Gives every triangle its energy and status. If the watch stops it, only violations are told apart. */
  async survey(): Promise<void> {
    const { mesh, assessor, watch } = this.workspace;
    for (let triangle = 0; triangle < mesh.triangleSlots; triangle++) {
      if (triangle % SURVEY_SLICE === 0 && !(await watch.proceed({ phase: "repair", elements: mesh.elements }))) {
        assessor.trustedMargin = Number.NEGATIVE_INFINITY;
      }
      if (mesh.isAlive(triangle)) this.reassess(triangle);
    }
  }

  attempt(triangle: number): void {
    const { mesh } = this.workspace;
    const { changed } = this;
    const mark = mesh.journal.mark();
    this.cure(triangle);
    mesh.journal.changesSince(mark, changed);
    changed.add(triangle);
    if (this.workspace.assessor.edges !== undefined) this.addNeighbours();
    for (let index = 0; index < changed.length; index++) this.reassess(changed.items[index]);
    this.attempts++;
    if (mesh.isAlive(triangle) && mesh.status[triangle] === SOUND) this.cures++;
  }

  private addNeighbours(): void {
    const { mesh } = this.workspace;
    const { changed } = this;
    for (let index = changed.length - 1; index >= 0; index--) {
      const triangle = changed.items[index];
      for (let side = 3 * triangle; side < 3 * triangle + 3 && mesh.isAlive(triangle); side++) {
        if (mesh.twins[side] !== NONE) changed.add(triangleOf(mesh.twins[side]));
      }
    }
  }

  /** The gentlest means come first, so that as little as possible changes. */
  private cure(triangle: number): void {
    const { mesh, assessor } = this.workspace;
    const { relaxer } = this;
    const weight = assessor.leastWeight(triangle);
    relaxer.holdsMetrics = weight < EXACT_FROM_WEIGHT && !assessor.hasTerms;
    relaxer.patch.clear();
    for (let corner = 0; corner < 3; corner++) relaxer.patch.add(mesh.triangles[3 * triangle + corner]);
    relaxer.relax(CORNER_SWEEPS);
    if (assessor.statusOf(triangle) === SOUND) return;
    relaxer.widen();
    relaxer.relax(CORNER_SWEEPS + 1);
    if (assessor.statusOf(triangle) === SOUND) return;
    if (!this.trials.improve(triangle, weight > 1)) this.raiseWeights(triangle);
  }

  private raiseWeights(triangle: number): void {
    const { mesh } = this.workspace;
    if ((mesh.cornerFlags(triangle) & INFEASIBLE) !== 0) return;
    for (let corner = 0; corner < 3; corner++) {
      const vertex = mesh.triangles[3 * triangle + corner];
      mesh.journal.saveVertex(vertex);
      mesh.weight[vertex] = Math.min(HEAVIEST, WEIGHT_FACTOR * mesh.weight[vertex]);
      this.relaxer.scoreRound(vertex);
    }
  }

  private reassess(triangle: number): void {
    const { mesh, assessor } = this.workspace;
    const status = mesh.isAlive(triangle) ? assessor.assess(triangle) : SOUND;
    mesh.journal.saveTriangle(triangle);
    this.tally[mesh.status[triangle]]--;
    this.tally[status]++;
    mesh.status[triangle] = status;
    if (status !== SOUND) this.open.add(triangle);
  }
}

/**
 * Searches until every triangle is sound or no progress is made, and leaves the best mesh that it saw, with the
 * status of each triangle. Appends the number of violations at the start of each round to `rounds`.
 */
export async function search(workspace: Workspace, rounds: number[]): Promise<Tally> {
  const { mesh, watch } = workspace;
  shortenEdges(workspace);
  await flipViolatingEdges(workspace);
  const state = new Search(workspace);
  await state.survey();
  let best: Tally = [...state.tally];
  let bestMark = mesh.journal.mark();
  let spare = new IntSet();
  let idleAttempts = 0;
  const isPatient = (): boolean => {
    if (state.attempts >= ATTEMPTS_FOR_RATE && state.cures < LEAST_CURE_RATE * state.attempts) return false;
    const unsound = best[THIN] + best[FRAGILE] + best[VIOLATING];
    return idleAttempts < Math.min(MOST_PATIENCE, LEAST_PATIENCE + PATIENCE_PER_TRIANGLE * unsound);
  };
  while (state.open.length > 0 && isPatient() && watch.stopped === undefined) {
    rounds.push(state.tally[VIOLATING]);
    const current = state.open;
    state.open = spare;
    for (let index = 0; index < current.length && isPatient(); index++) {
      const triangle = current.items[index];
      if (mesh.status[triangle] === SOUND || workspace.assessor.isUnbounded(triangle)) continue;
      const violations = state.tally[VIOLATING];
      if (!(await watch.proceed({ phase: "repair", elements: mesh.elements, violations }))) break;
      state.attempt(triangle);
      idleAttempts++;
      if (!isBetter(state.tally, best)) continue;
      best = [...state.tally];
      idleAttempts = 0;
      mesh.journal.commit();
      bestMark = mesh.journal.mark();
    }
    current.clear();
    spare = current;
  }
  mesh.journal.undo(bestMark);
  mesh.journal.commit();
  return best;
}
