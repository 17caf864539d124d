import { append, selectRows } from "../../base/collections.ts";
import { describePoint } from "../../base/errors.ts";
import { NONE } from "../../mesh/half-edges.ts";
import type { Label, Position } from "../../mesh/mesh.ts";
import type { Graph, Seed } from "../../mesh/outline.ts";
import { SegmentIndex } from "../../mesh/search/proximity.ts";
import { toleranceOf } from "../segments.ts";
import { footOn, type Strand, separation } from "./contacts.ts";
import { boxArea, type Joining, joinStrands, widthOf } from "./join.ts";
import { roundingErrors } from "./precision.ts";
import type { SnappedStrand } from "./snap.ts";

/** A run of segments, with one vertex more than it has segments; or a vertex that ends none. */
interface Run {
  readonly vertices: readonly number[];
  readonly segments: readonly number[];
}

/** Joins loose segments as the rings and lines that they form. */
export function joinGraph(graph: Graph, snap?: number): Joining & { readonly graph: Graph } {
  if (graph.segments.length === 0) return { graph, joins: [], gaps: [] };
  const beside = segmentsBesideSeeds(
    graph,
    snap ?? roundingErrors([graph.coords], widthOf([graph.coords]), toleranceOf([graph.coords]))[0],
  );
  const entries = runsOf(graph).map((run: Run): Entry => {
    const strand = strandOf(graph, run, beside);
    return { run, strand, area: run.segments.length === 0 ? -1 : boxArea(strand.coords) };
  });
  entries.sort((one: Entry, other: Entry): number => other.area - one.area);
  const given = entries.map(({ strand }: Entry): Strand => strand);
  const { strands, joins, gaps } = joinStrands(given, [graph.coords], snap);
  if (joins.length === 0) return { graph, joins, gaps };

  const coords: number[] = [];
  const vertexLabels: Label[] = [];
  const segments: number[] = [];
  const segmentLabels: Label[] = [];
  strands.forEach((strand: SnappedStrand, at: number): void => {
    const { run } = entries[at];
    const [first, points] = [coords.length / 2, strand.coords.length / 2];
    const isPoint = run.segments.length === 0;
    for (const value of strand.coords) coords.push(value);
    for (let point = 0; point < points; point++) {
      vertexLabels.push(isPoint ? graph.vertexLabels[run.vertices[0]] : []);
      if (isPoint || (point === points - 1 && !strand.closed)) continue;
      const [from, to] = [first + point, first + ((point + 1) % points)];
      const edge = strand.edgeOf?.[point] ?? point;
      const segment = run.segments[edge];
      segments.push(...(graph.segments[2 * segment] === run.vertices[edge] ? [from, to] : [to, from]));
      segmentLabels.push(graph.segmentLabels[segment]);
    }
  });
  const joined = {
    coords: Float64Array.from(coords),
    vertexLabels,
    segments: Int32Array.from(segments),
    segmentLabels,
  };
  return { graph: { ...graph, ...joined }, joins, gaps };
}

interface Entry {
  readonly run: Run;
  readonly strand: Strand;
  /** The larger of two strands stays in place. */
  readonly area: number;
}

/** A region or hole point between two close runs declares what lies between them, so they are kept apart. */
function segmentsBesideSeeds({ coords, segments, holes, regions }: Graph, reach: number): Set<number> {
  const index = new SegmentIndex(coords, segments);
  const endOf = (end: number): Position => [coords[2 * segments[end]], coords[2 * segments[end] + 1]];
  const near = ({ x, y }: Seed): number[] =>
    index
      .search(x - reach, y - reach, x + reach, y + reach)
      .filter((at: number): boolean => separation(footOn(endOf(2 * at), endOf(2 * at + 1), [x, y]), [x, y]) <= reach);
  return new Set([...holes, ...regions].flatMap(near));
}

function strandOf({ coords }: Graph, { vertices, segments }: Run, beside: ReadonlySet<number>): Strand {
  const closed = vertices[0] === vertices.at(-1);
  const kept = closed && segments.length > 0 ? vertices.slice(0, -1) : vertices;
  const points = selectRows(coords, 2, kept);
  const start = describePoint(points[0], points[1]);
  return {
    coords: points,
    closed,
    isRing: closed && segments.length > 0,
    name: segments.length === 0 ? `the vertex ${start}` : `the ${closed ? "ring" : "line"} from ${start}`,
    isSettled: segments.some((segment: number): boolean => beside.has(segment)),
  };
}

/** A run goes on where there is no choice, and at a junction to the next segment of the file, as rings are listed. */
function runsOf({ coords, segments }: Graph): Run[] {
  const segmentsAt = new Map<number, number[]>();
  for (let end = 0; end < segments.length; end++) append(segmentsAt, segments[end], end >> 1);
  const isTaken = new Uint8Array(segments.length / 2);
  const extend = (vertices: number[], run: number[], step: number): void => {
    for (let vertex = vertices[vertices.length - 1]; vertex !== vertices[0]; ) {
      const choices = segmentsAt.get(vertex) ?? [];
      const fits = (segment: number): boolean =>
        !isTaken[segment] && (choices.length === 2 || segment === run[run.length - 1] + step);
      const next = choices.find(fits) ?? NONE;
      if (next === NONE) return;
      isTaken[next] = 1;
      vertex = segments[2 * next] + segments[2 * next + 1] - vertex;
      vertices.push(vertex);
      run.push(next);
    }
  };
  const runs: Run[] = [];
  for (let first = 0; first < isTaken.length; first++) {
    if (isTaken[first]) continue;
    isTaken[first] = 1;
    const [vertices, run] = [[segments[2 * first], segments[2 * first + 1]], [first]];
    extend(vertices, run, 1);
    extend(vertices.reverse(), run.reverse(), -1);
    runs.push({ vertices: vertices.reverse(), segments: run.reverse() });
  }
  for (let vertex = 0; 2 * vertex < coords.length; vertex++) {
    if (!segmentsAt.has(vertex)) runs.push({ vertices: [vertex], segments: [] });
  }
  return runs;
}
