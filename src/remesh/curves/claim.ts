import { append } from "../../base/lists.ts";
import { type EditableMesh, FIXED, FREE } from "../editable/editable-mesh.ts";
import { addSegment, edgesByVertex, type KeptEdge, otherEnd } from "../editable/segments.ts";
import type { Curve } from "./curve.ts";

/** A vertex is on a curve within this share of the curve's chord, and the rounding of its coordinates. */
const NEAR = 1e-7;
const ROUNDING = 64 * Number.EPSILON;

interface Run {
  readonly vertices: number[];
  readonly edges: KeptEdge[];
}

/** The kept edges from the curve's start to its end, if those that begin with `first` follow it. */
function runAlong(
  mesh: EditableMesh,
  edgesAt: Map<number, KeptEdge[]>,
  curve: Curve,
  start: number,
  first: KeptEdge,
): Run | undefined {
  const { knots } = curve;
  const [endX, endY] = knots.subarray(-2);
  const slack = NEAR * Math.hypot(endX - knots[0], endY - knots[1]) + ROUNDING * (Math.abs(endX) + Math.abs(endY));
  const run: Run = { vertices: [start], edges: [] };
  for (let edge = first, reached = 0; ; ) {
    const vertex = otherEnd(edge, run.vertices[run.edges.length]);
    const [x, y] = [mesh.coords[2 * vertex], mesh.coords[2 * vertex + 1]];
    run.vertices.push(vertex);
    run.edges.push(edge);
    if (x === endX && y === endY) return run;
    const pair = edgesAt.get(vertex) ?? [];
    if (pair.length !== 2 || mesh.constraint[vertex] !== FREE) return undefined;
    if (!(curve.along(x, y) > reached && curve.distanceTo(x, y) <= slack)) return undefined;
    reached = curve.along(x, y);
    edge = pair[pair[0] === edge ? 1 : 0];
  }
}

/** Makes a segment of the kept edges along each curve, and returns the others. */
export function claimCurves(mesh: EditableMesh, kept: readonly KeptEdge[], curves: readonly Curve[]): KeptEdge[] {
  const edgesAt = edgesByVertex(kept);
  const verticesAt = new Map<string, number[]>();
  for (const vertex of edgesAt.keys())
    append(verticesAt, `${mesh.coords[2 * vertex]} ${mesh.coords[2 * vertex + 1]}`, vertex);
  const claimed = new Set<KeptEdge>();
  for (const curve of curves) {
    // A straight edge may join the same two ends, so the run with the most edges is the curve's.
    let best: Run | undefined;
    for (const start of verticesAt.get(`${curve.knots[0]} ${curve.knots[1]}`) ?? []) {
      for (const first of edgesAt.get(start) ?? []) {
        const run = runAlong(mesh, edgesAt, curve, start, first);
        if (run !== undefined && run.edges.length > (best?.edges.length ?? 0)) best = run;
      }
    }
    if (best === undefined) continue;
    const { vertices, edges } = best;
    mesh.constraint[vertices[0]] = mesh.constraint[vertices[edges.length]] = FIXED;
    addSegment(mesh, vertices, edges, curve);
    for (const edge of edges) claimed.add(edge);
  }
  return kept.filter((edge: KeptEdge): boolean => !claimed.has(edge));
}
