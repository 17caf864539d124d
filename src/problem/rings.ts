import { type Circle, polygonOfCircle } from "../mesh/circles.ts";
import type { Outline, OutlineRegion, Path, Polygon } from "../mesh/outline.ts";
import type { Domain, Points, Ring } from "./problem.ts";

function ringsOf({ polygon, circle, holes = [], regions = {} }: Domain): Ring[] {
  return [...(polygon ? [polygon] : []), ...(circle ? [{ circle }] : []), ...holes, ...Object.values(regions)];
}

/** The circles among the outline, the holes and the regions. One that is given twice is listed once. */
export function circlesOf(domain: Domain = {}): Circle[] {
  const circles = new Map<string, Circle>();
  for (const ring of ringsOf(domain)) if ("circle" in ring) circles.set(String(ring.circle), ring.circle);
  return [...circles.values()];
}

function pathsOfFile({ polygons, regions, lines, points }: Outline): number[][] {
  const all = [...polygons, ...regions.flatMap((region: OutlineRegion): readonly Polygon[] => region.polygons)];
  const paths = [...all.flatMap(({ shell, holes }: Polygon): Path[] => [shell, ...holes]), ...lines];
  return [
    ...paths.map(({ coords, closed }: Path): number[] => [...coords, ...(closed ? coords.subarray(0, 2) : [])]),
    ...Array.from({ length: points.length / 2 }, (_: unknown, at: number): number[] => [
      points[2 * at],
      points[2 * at + 1],
    ]),
  ];
}

/** All that is straight in a domain, as polylines. A ring repeats its first point, and a fixed point is a path of one. */
function straightPaths(domain: Domain, fromFile?: Outline): (readonly number[])[] {
  const [x0, y0, x1, y1] = domain.rectangle ?? [];
  return [
    ...(domain.rectangle ? [[x0, y0, x1, y0, x1, y1, x0, y1, x0, y0]] : []),
    ...ringsOf(domain).flatMap((ring: Ring): number[][] => ("circle" in ring ? [] : [[...ring.flat(), ...ring[0]]])),
    ...(domain.lines ?? []).map((line: Points): number[] => line.flat()),
    ...(domain.points ?? []),
    ...(fromFile ? pathsOfFile(fromFile) : []),
  ];
}

/** Gives the points of the domain's rings. Those of a circle include where the rest of the domain meets it. */
export function ringTracer(domain: Domain, fromFile?: Outline): (ring: Ring) => Points {
  const circles = circlesOf(domain);
  const paths = circles.length === 0 ? [] : straightPaths(domain, fromFile);
  const names = circles.map(String);
  return (ring: Ring): Points =>
    "circle" in ring ? polygonOfCircle(circles[names.indexOf(String(ring.circle))], circles, paths) : ring;
}
