import { IntList } from "../../base/lists.ts";
import { triangleOf } from "../../mesh/half-edges.ts";
import { type EditableMesh, FREE } from "../editable/editable-mesh.ts";
import { projectOnSegment } from "../editable/edits.ts";
import { imagePoint } from "../editable/images.ts";
import { NormalEquations, Shape } from "./shape.ts";

/** Added in the metric's own norm, so that a step is defined, and affine invariant, with one active term. */
const DAMPING = 1e-3;

/** A Gauss-Newton step for one vertex, on the shape energy of its ring with the metrics held fixed. */
export class VertexStep {
  /** The rings of the vertex that was last loaded. */
  readonly spokes: IntList = new IntList();
  private readonly equations: NormalEquations = new NormalEquations();
  /** Those of its periodic images, which slide with it. */
  private readonly imageEquations: Map<number, NormalEquations> = new Map();
  private readonly imageTarget: Float64Array = new Float64Array(2);
  /** Where `aim` put the vertex. */
  readonly target: Float64Array = new Float64Array(2);
  /** The terms of the last `energyAtTarget`, by spoke. */
  energies: Float64Array = new Float64Array(32);
  private readonly mesh: EditableMesh;
  private readonly threshold: number;
  private readonly weightOf: (triangle: number) => number;
  private readonly shape: Shape = new Shape();
  private vertex = 0;
  private stepX = 0;
  private stepY = 0;

  constructor(mesh: EditableMesh, threshold: number, weightOf: (triangle: number) => number) {
    this.mesh = mesh;
    this.threshold = threshold;
    this.weightOf = weightOf;
  }

  load(vertex: number): void {
    this.vertex = vertex;
    this.mesh.rings(vertex, this.spokes);
  }

  clear(): void {
    this.equations.clear();
    if (this.imageEquations.size > 0) this.imageEquations.clear();
  }

  /** The equations for the origin of one of the `spokes`. */
  equationsOf(spoke: number): NormalEquations {
    const origin = this.mesh.triangles[spoke];
    if (origin === this.vertex) return this.equations;
    const equations = this.imageEquations.get(origin) ?? new NormalEquations();
    this.imageEquations.set(origin, equations);
    return equations;
  }

  /** Sets up `equations`, and returns the ring's present shape energy. */
  linearise(): number {
    const { mesh, spokes, shape } = this;
    let energy = 0;
    this.clear();
    for (let index = 0; index < spokes.length; index++) {
      const spoke = spokes.items[index];
      const weight = this.weightOf(triangleOf(spoke));
      shape.loadVertices(mesh, triangleOf(spoke), mesh.triangles[spoke], mesh.destination(spoke), mesh.apex(spoke));
      shape.linearise(this.threshold, weight, this.equationsOf(spoke));
      energy += weight * shape.energy(this.threshold);
    }
    return energy;
  }

  /** Solves `equations`, and returns the fall in energy that they predict; not a number if they are singular. */
  solve(): number {
    const { mesh, equations } = this;
    const { gradientX, gradientY } = equations;
    const constraint = mesh.constraint[this.vertex];
    if (constraint === FREE) {
      const { metric } = mesh;
      const at = 3 * triangleOf(this.spokes.items[0]);
      const trace = equations.xx * metric[at + 2] - 2 * equations.xy * metric[at + 1] + equations.yy * metric[at];
      const xx = equations.xx + DAMPING * trace * metric[at];
      const xy = equations.xy + DAMPING * trace * metric[at + 1];
      const yy = equations.yy + DAMPING * trace * metric[at + 2];
      const determinant = xx * yy - xy * xy;
      this.stepX = (xy * gradientY - yy * gradientX) / determinant;
      this.stepY = (xy * gradientX - xx * gradientY) / determinant;
    } else {
      const { from, to, curve } = mesh.segments[constraint];
      curve?.project(mesh.coords[2 * this.vertex], mesh.coords[2 * this.vertex + 1], this.target);
      const dx = curve ? curve.tangent[0] : mesh.coords[2 * to] - mesh.coords[2 * from];
      const dy = curve ? curve.tangent[1] : mesh.coords[2 * to + 1] - mesh.coords[2 * from + 1];
      if (this.imageEquations.size > 0) return this.solveWithImages(dx, dy);
      const along = -(gradientX * dx + gradientY * dy) / equations.curvatureAlong(dx, dy);
      this.stepX = along * dx;
      this.stepY = along * dy;
    }
    return -(gradientX * this.stepX + gradientY * this.stepY) / 2;
  }

  /** The unknown is the share of their segments by which the vertex and its images slide; dx, dy is its own. */
  private solveWithImages(dx: number, dy: number): number {
    const { coords, constraint, segments } = this.mesh;
    let slope = this.equations.gradientX * dx + this.equations.gradientY * dy;
    let curvature = this.equations.curvatureAlong(dx, dy);
    for (const [image, equations] of this.imageEquations) {
      // A rung may hold it.
      if (constraint[image] < 0) return Number.NaN;
      const { from, to, side } = segments[constraint[image]];
      const sign = side?.isReversed === segments[constraint[this.vertex]].side?.isReversed ? 1 : -1;
      const [ownX, ownY] = [coords[2 * to] - coords[2 * from], coords[2 * to + 1] - coords[2 * from + 1]];
      slope += sign * (equations.gradientX * ownX + equations.gradientY * ownY);
      curvature += equations.curvatureAlong(ownX, ownY);
    }
    this.stepX = (-slope / curvature) * dx;
    this.stepY = (-slope / curvature) * dy;
    return (slope * slope) / (2 * curvature);
  }

  /** Where the vertex, or an image of it, would be. */
  private targetOf(origin: number): Float64Array {
    const { mesh, target, imageTarget, vertex } = this;
    if (origin === vertex) return target;
    imagePoint(mesh, mesh.constraint[vertex], mesh.constraint[origin], target[0], target[1], imageTarget);
    return imageTarget;
  }

  /** Sets `target` to a fraction of the step. */
  aim(fraction: number): void {
    const { mesh, target, vertex } = this;
    target[0] = mesh.coords[2 * vertex] + fraction * this.stepX;
    target[1] = mesh.coords[2 * vertex + 1] + fraction * this.stepY;
    if (mesh.constraint[vertex] !== FREE) projectOnSegment(mesh, mesh.constraint[vertex], target[0], target[1], target);
  }

  /** The ring's shape energy with the vertex at `target`. */
  energyAtTarget(): number {
    const { mesh, spokes, shape } = this;
    if (this.energies.length < spokes.length) this.energies = new Float64Array(2 * spokes.length);
    let energy = 0;
    for (let index = 0; index < spokes.length; index++) {
      const spoke = spokes.items[index];
      const target = this.targetOf(mesh.triangles[spoke]);
      shape.load(mesh, triangleOf(spoke), target[0], target[1], mesh.destination(spoke), mesh.apex(spoke));
      this.energies[index] = this.weightOf(triangleOf(spoke)) * shape.energy(this.threshold);
      energy += this.energies[index];
    }
    return energy;
  }
}
