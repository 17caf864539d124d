import { MonomeshError } from "../../base/errors.ts";
import type { Label } from "../../mesh/mesh.ts";
import { boundsOf, type Outline, type OutlineRegion, type Path, type Polygon } from "../../mesh/outline.ts";
import { checkedSources, DOMAIN, type OutlinePath, toleranceOf } from "../segments.ts";
import type { Strand } from "./contacts.ts";
import { findGaps } from "./gaps.ts";
import { roundingErrors } from "./precision.ts";
import { type Gap, type Snapped, type SnappedStrand, snapStrands } from "./snap.ts";

/** Beyond this share of the domain's width, snapping would redraw the outline rather than mend it. */
const SNAP_LIMIT = 0.1;

/** What snapping joined, and the hairline gaps that are left. */
export interface Joining {
  readonly joins: readonly Gap[];
  readonly gaps: readonly Gap[];
}

export interface JoinedOutline extends Joining {
  readonly outline: Outline;
}

/** Snaps by `snap`, or else by the rounding errors. `extent` holds the points that give the domain its size. */
export function joinStrands(
  given: readonly Strand[],
  extent: readonly Float64Array[],
  snap?: number,
): Snapped & Joining {
  const width = widthOf(extent);
  const tolerance = toleranceOf(extent);
  if (snap !== undefined && snap > SNAP_LIMIT * width) {
    const reason = `snap is ${snap}, but may be at most a tenth of the domain's width, ${Number(width.toPrecision(6))}`;
    throw new MonomeshError("invalid-problem", reason);
  }
  const reaches =
    snap === undefined
      ? roundingErrors(
          given.map(({ coords }: Strand): Float64Array => coords),
          width,
          tolerance,
        )
      : given.map((): number => snap);
  const { strands, joins } = snapStrands(given, reaches, tolerance);
  return { strands, joins, gaps: findGaps(strands, width, tolerance) };
}

export function widthOf(pointLists: readonly Float64Array[]): number {
  const [left, bottom, right, top] = boundsOf(pointLists);
  return Math.max(right - left, top - bottom);
}

export function boxArea(coords: Float64Array): number {
  const [left, bottom, right, top] = boundsOf([coords]);
  return (right - left) * (top - bottom);
}

/** Joins the features of an outline. Those that it took from `settled`, which has been meshed before, come first. */
export function joinOutline(outline: Outline, snap?: number, settled?: Outline): JoinedOutline {
  const settledSources = settled === undefined ? [] : checkedSources(settled);
  const settledPaths = new Set(settledSources.map(({ path }: OutlinePath): Path => path));
  const sources = checkedSources(outline);
  const points = sources.filter(({ role }: OutlinePath): boolean => role === "point");
  for (const { path } of points.slice(0, (settled?.points.length ?? 0) / 2)) settledPaths.add(path);

  const areas = new Map(
    sources.map((source: OutlinePath): [OutlinePath, number] => [
      source,
      rankOf(source) === 0 ? boxArea(source.path.coords) : 0,
    ]),
  );
  const ordered = sources.toSorted(
    (one: OutlinePath, other: OutlinePath): number =>
      Number(settledPaths.has(other.path)) - Number(settledPaths.has(one.path)) ||
      rankOf(one) - rankOf(other) ||
      (areas.get(other) ?? 0) - (areas.get(one) ?? 0),
  );
  const given = ordered.map(
    (source: OutlinePath): Strand => ({
      coords: source.path.coords,
      closed: source.role !== "line" || source.path.closed,
      isRing: source.role === "shell" || source.role === "hole",
      part: source.zone === DOMAIN ? source.polygon : undefined,
      name: source.name,
      isSettled: settledPaths.has(source.path),
    }),
  );
  const shells = outline.polygons.map(({ shell }: Polygon): Float64Array => shell.coords);
  const { strands, joins, gaps } = joinStrands(given, shells, snap);
  if (joins.length === 0) return { outline, joins, gaps };

  const snapped = new Map(
    ordered.map(({ path }: OutlinePath, at: number): [Path, Path] => [path, pathOf(path, strands[at])]),
  );
  const newPath = (path: Path): Path => snapped.get(path) ?? path;
  const newPolygon = ({ shell, holes }: Polygon): Polygon => ({ shell: newPath(shell), holes: holes.map(newPath) });
  const joined: Outline = {
    ...outline,
    polygons: outline.polygons.map(newPolygon),
    regions: outline.regions.map(
      (region: OutlineRegion): OutlineRegion => ({ ...region, polygons: region.polygons.map(newPolygon) }),
    ),
    lines: outline.lines.map(newPath),
    points: Float64Array.from(points.flatMap(({ path }: OutlinePath): number[] => [...newPath(path).coords])),
  };
  return { outline: joined, joins, gaps };
}

/** The higher the rank, the sooner a feature gives way: points, lines, regions, holes, and last the outer rings. */
function rankOf({ role, zone }: OutlinePath): number {
  if (zone === DOMAIN) return role === "shell" ? 0 : 1;
  return role === "point" ? 4 : role === "line" ? 3 : 2;
}

function pathOf(path: Path, { coords, edgeOf }: SnappedStrand): Path {
  if (edgeOf === undefined || path.labels.length === 1) return { ...path, coords };
  return { ...path, coords, labels: edgeOf.map((edge: number): Label => path.labels[edge] ?? []) };
}
