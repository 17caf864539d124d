import { BUNDLED_PLUGINS } from "../../plugins/index.ts";
import type { FileAccess } from "../../src/io/file-access.ts";
import { createHost } from "../../src/pipeline/host.ts";
import { loadDomain } from "../../src/pipeline/input/first-mesh.ts";
import { openInput } from "../../src/pipeline/input/open.ts";
import type { Domain } from "../../src/problem/problem.ts";
import { expectValidMesh } from "./meshes.ts";
import type { Points } from "./outlines.ts";

/** Zones that fill an outline, with lines and points on their edges. */
export interface Site {
  outline: Points;
  zones: Points[];
  lines: Points[];
  points: Points;
}

/** A quadrilateral about 1000 wide, cut again and again from edge to edge, so that each cut ends in T-junctions. */
export function randomSite(random: () => number): Site {
  const whole = (below: number) => Math.floor(random() * below);
  const onEdge = (ring: Points, edge: number, along = 0.25 + random() / 2) =>
    ring[edge].map((value, axis) => value + along * (ring[(edge + 1) % ring.length][axis] - value));
  const outline = [0, 1, 3, 2].map((corner) => [corner & 1, corner >> 1].map((side) => 800 * side + 200 * random()));
  const zones: Points[] = [outline];
  for (let cuts = 2 + whole(4); cuts > 0; cuts--) {
    const [zone] = zones.splice(whole(zones.length), 1);
    const first = whole(4);
    const [a, b, c, d] = [0, 1, 2, 3].map((corner) => zone[(first + corner) % 4]);
    const [from, to] = [onEdge(zone, first), onEdge(zone, (first + 2) % 4)];
    zones.push([a, from, to, d], [from, b, c, to]);
  }
  const zone = zones[whole(zones.length)];
  const river = [onEdge(zone, 0, 0.05), onEdge(zone, 0, 0.15), onEdge(zone, 2, 0.9)];
  return { outline, zones, lines: [river], points: [onEdge(outline, whole(4)), onEdge(zones[0], whole(4))] };
}

export function placed(site: Site, angle: number, [east, north]: number[], decimals: number): Site {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const place = (points: Points) =>
    points.map(([x, y]) =>
      [east + cos * x - sin * y, north + sin * x + cos * y].map((value) => Number(value.toFixed(decimals))),
    );
  return {
    outline: place(site.outline),
    zones: site.zones.map(place),
    lines: site.lines.map(place),
    points: place(site.points),
  };
}

export function geojsonOf({ zones = [], lines = [], points = [] }: Partial<Site>, members = {}): string {
  const feature = (type: string, coordinates: unknown) => ({ type: "Feature", geometry: { type, coordinates } });
  const features = [
    ...zones.map((zone) => feature("Polygon", [[...zone, zone[0]]])),
    ...lines.map((line) => feature("LineString", line)),
    ...points.map((point) => feature("Point", point)),
  ];
  return JSON.stringify({ type: "FeatureCollection", ...members, features });
}

/** The outline, then each zone's ring, with a region point at the mean of its corners. */
export function polyOf({ outline, zones, lines, points }: Site): string {
  const vertices: (readonly number[])[] = [];
  const segments: number[][] = [];
  for (const path of [outline, ...zones, ...lines]) {
    const first = vertices.push(...path) - path.length + 1;
    const edges = lines.includes(path) ? path.length - 1 : path.length;
    for (let edge = 0; edge < edges; edge++) segments.push([first + edge, first + ((edge + 1) % path.length)]);
  }
  const mean = (zone: Points, axis: number) => zone.reduce((sum, point) => sum + point[axis], 0) / zone.length;
  const seeds = zones.map((zone, at) => [mean(zone, 0), mean(zone, 1), at + 1]);
  const list = (rows: Points, header: string) => [
    `${rows.length} ${header}`,
    ...rows.map((row, at) => [at + 1, ...row].join(" ")),
  ];
  return [...list([...vertices, ...points], "2 0 0"), ...list(segments, "0"), "0", ...list(seeds, ""), ""].join("\n");
}

export function filesOf(texts: Record<string, string>): FileAccess {
  return {
    read: async (name: string) => ({ name, bytes: new TextEncoder().encode(texts[name]) }),
    resolve: (_from: string, path: string) => path,
  } as FileAccess;
}

/** The first mesh of a domain, checked, with what the user is told. */
export async function meshOfDomain(domain: Domain, texts: Record<string, string> = {}) {
  const host = createHost(BUNDLED_PLUGINS, { files: filesOf(texts) });
  const { mesh } = await loadDomain(host, await openInput(host, { domain }));
  expectValidMesh(mesh);
  return { mesh, warnings: host.warnings, notes: host.notes };
}
