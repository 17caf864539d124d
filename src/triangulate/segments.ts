import { describePoint, MonomeshError } from "../base/errors.ts";
import { COORDINATE_LIMIT, ELEMENT_LIMIT } from "../base/limits.ts";
import { NONE } from "../mesh/half-edges.ts";
import { LabelTable } from "../mesh/labels.ts";
import { type Label, labelName } from "../mesh/mesh.ts";
import { boundsOf, type Outline, type OutlineRegion, type Path, type Polygon } from "../mesh/outline.ts";

// A zone is what a place belongs to. Region i is zone FIRST_REGION + i, so the larger of two zones wins.
export const OUTSIDE = 0;
export const DOMAIN = 1;
export const FIRST_REGION = 2;

/** Vertices closer than this share of the domain's size are taken to be one: a few digits lost in a formula. */
const SNAP_BY_SIZE = 1e-12;
/** The same, as a share of the coordinates' magnitude: a number written with 15 digits. */
const SNAP_BY_MAGNITUDE = 16 * Number.EPSILON;

/** A path or a fixed point of the outline, and the part that it plays. */
export interface OutlinePath {
  readonly role: "shell" | "hole" | "line" | "point";
  readonly path: Path;
  /** For a ring, its polygon (counted over domain and regions) and the zone that this fills; otherwise `NONE`. */
  readonly polygon: number;
  readonly zone: number;
  /** How messages refer to it. */
  readonly name: string;
}

/** An outline as loose segments. A fixed point is a segment whose two ends are the same vertex. */
export interface Segments {
  readonly coords: Float64Array;
  readonly ends: Int32Array;
  readonly sources: readonly OutlinePath[];
  readonly sourceOf: readonly number[];
  readonly labels: LabelTable;
  readonly labelOf: readonly number[];
  /** Distances up to this are rounding errors. */
  readonly tolerance: number;
}

export function refuseOutline(reason: string): never {
  throw new MonomeshError("invalid-outline", reason);
}

export function describeStart({ path }: OutlinePath): string {
  return path.coords.length === 0 ? "" : ` (it starts at ${describePoint(path.coords[0], path.coords[1])})`;
}

/** The paths and fixed points of an outline, each with enough points, all finite. */
export function checkedSources(outline: Outline): OutlinePath[] {
  if (outline.polygons.length === 0) refuseOutline("the domain is empty: it has no polygon");
  const sources = listSources(outline);
  const numbers = countNumbers(sources);
  if (numbers / 2 > ELEMENT_LIMIT) {
    throw new MonomeshError("limit-exceeded", `the outline has ${numbers / 2} points; the limit is ${ELEMENT_LIMIT}`);
  }
  sources.forEach(checkSource);
  // Below this, products of lengths underflow, and the predicates contradict one another.
  const [left, bottom, right, top] = boundsOf(outline.polygons.map(({ shell }: Polygon): Float64Array => shell.coords));
  const width = Math.max(right - left, top - bottom);
  if (width * COORDINATE_LIMIT < 1) {
    throw new MonomeshError("limit-exceeded", `the domain is ${width} wide; the least is 1e-50`);
  }
  return sources;
}

function countNumbers(sources: readonly OutlinePath[]): number {
  return sources.reduce((sum: number, { path }: OutlinePath): number => sum + path.coords.length, 0);
}

export function outlineSegments(outline: Outline): Segments {
  const sources = checkedSources(outline);
  const coords = new Float64Array(countNumbers(sources));
  const labels = new LabelTable();
  const ends: number[] = [];
  const sourceOf: number[] = [];
  const labelOf: number[] = [];
  let first = 0;
  sources.forEach(({ role, path }: OutlinePath, source: number): void => {
    coords.set(path.coords, 2 * first);
    const points = path.coords.length / 2;
    const edges = role === "line" && !path.closed ? points - 1 : points;
    for (let edge = 0; edge < edges; edge++) {
      ends.push(first + edge, first + ((edge + 1) % points));
      sourceOf.push(source);
      const label = role === "point" ? undefined : path.labels[path.labels.length === 1 ? 0 : edge];
      labelOf.push(labels.indexOf(label ?? NO_LABEL));
    }
    first += points;
  });
  // Only the domain counts: regions and lines may reach far beyond it.
  const tolerance = toleranceOf(outline.polygons.map(({ shell }: Polygon): Float64Array => shell.coords));
  return { coords, ends: Int32Array.from(ends), sources, sourceOf, labels, labelOf, tolerance };
}

export const NO_LABEL: Label = [];

/** In order of precedence: where points nearly coincide, the earliest keeps its coordinates. */
function listSources(outline: Outline): OutlinePath[] {
  const sources: OutlinePath[] = [];
  let polygon = 0;
  const addPolygons = (polygons: readonly Polygon[], zone: number, owner: string): void => {
    polygons.forEach(({ shell, holes }: Polygon, index: number): void => {
      const part = polygons.length === 1 ? owner : `polygon ${index + 1} of ${owner}`;
      sources.push({ role: "shell", path: shell, polygon, zone, name: shell.description ?? `the outline of ${part}` });
      holes.forEach((path: Path, hole: number): void => {
        sources.push({ role: "hole", path, polygon, zone, name: path.description ?? `hole ${hole + 1} of ${part}` });
      });
      polygon++;
    });
  };
  addPolygons(outline.polygons, DOMAIN, "the domain");
  for (let point = 0; 2 * point < outline.points.length; point++) {
    const labels = [outline.pointLabels?.[point] ?? NO_LABEL];
    const path = { coords: outline.points.subarray(2 * point, 2 * point + 2), closed: true, labels };
    sources.push({ role: "point", path, polygon: NONE, zone: NONE, name: `fixed point ${point + 1}` });
  }
  outline.lines.forEach((path: Path, line: number): void => {
    sources.push({ role: "line", path, polygon: NONE, zone: NONE, name: path.description ?? `fixed line ${line + 1}` });
  });
  outline.regions.forEach(({ label, polygons }: OutlineRegion, region: number): void => {
    addPolygons(polygons, FIRST_REGION + region, `region "${labelName(label)}"`);
  });
  return sources;
}

function checkSource(source: OutlinePath): void {
  const { role, path, name } = source;
  const { coords } = path;
  if (coords.length % 2 !== 0) refuseOutline(`${name} has an x without a y`);
  const needed = role === "point" ? 1 : role === "line" ? 2 : 3;
  const distinct = new Set<string>();
  for (let point = 0; 2 * point < coords.length; point++) {
    const x = coords[2 * point];
    const y = coords[2 * point + 1];
    if (!Number.isFinite(x) || !Number.isFinite(y)) {
      refuseOutline(
        `${role === "point" ? name : `point ${point + 1} of ${name}`} is (${x}, ${y}), which is not finite`,
      );
    }
    if (distinct.size < needed) distinct.add(`${x} ${y}`);
  }
  if (distinct.size < needed) {
    refuseOutline(`${name} has fewer than ${needed === 2 ? "two" : "three"} distinct points${describeStart(source)}`);
  }
}

/** The distance that is a rounding error among these points. */
export function toleranceOf(pointLists: readonly Float64Array[]): number {
  const [left, bottom, right, top] = boundsOf(pointLists);
  const size = Math.max(right - left, top - bottom);
  return SNAP_BY_SIZE * size + SNAP_BY_MAGNITUDE * Math.max(-left, -bottom, right, top);
}
