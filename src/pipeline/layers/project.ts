// Brings layers into one coordinate system.

import { append } from "../../base/collections.ts";
import { describePoint, MonomeshError, type Place } from "../../base/errors.ts";
import { listWords } from "../../base/suggest.ts";
import type { LayerFeature } from "../../contract/layer.ts";
import { boundsOf, type Outline } from "../../mesh/outline.ts";
import type { CheckedProblem } from "../../problem/problem.ts";
import { toleranceOf } from "../../triangulate/segments.ts";
import { widthOf } from "../../triangulate/snap/join.ts";
import { roundingErrors } from "../../triangulate/snap/precision.ts";
import type { Host } from "../host.ts";
import type { OpenLayer } from "./features.ts";
import {
  conversionAdvice,
  isInSystem,
  type Placed,
  PROJECT_ADVICE,
  placeLayers,
  requireSameSystem,
  sharesSystem,
  type Transform,
  transformBetween,
  UNSTATED,
} from "./placement.ts";
import { isWebMercator, type System, systemOf, utmAt, WGS84 } from "./systems.ts";

export interface AlignedLayers {
  readonly layers: readonly OpenLayer[];
  readonly units: Outline["units"];
  readonly snap?: number;
}

/** A projection's lengths may be off by this share without a warning. UTM is within 0.001 in its zone. */
const NOTABLE_DISTORTION = 0.01;
const METRES_PER_DEGREE = 111_200;

export async function inOneSystem(
  host: Host,
  { data, locate }: CheckedProblem,
  layers: readonly OpenLayer[],
): Promise<AlignedLayers> {
  const project = data.domain?.project;
  const placed = placeLayers(host, layers, project !== undefined);
  if (placed.length === 0) return { layers, units: undefined };
  if (project !== undefined) {
    const target = await chooseTarget(project.trim(), placed, locate(["domain", "project"]));
    return projectLayers(host, layers, placed, target);
  }
  const [{ layer, system }, ...others] = placed;
  for (const other of others) await requireSameSystem(host, placed[0], other);
  if (isWebMercator(system)) {
    host.warn(
      `${layer.file} is in Web Mercator, whose lengths are longer than those on the ground; use ${PROJECT_ADVICE}`,
    );
  }
  return { layers, units: system === UNSTATED ? "usually-degrees" : system.isGeographic ? "degrees" : "lengths" };
}

/** "auto" keeps the system of the first layer that is fit for lengths, or else is the UTM zone of the first layer. */
async function chooseTarget(project: string, placed: readonly Placed[], place: Place): Promise<System> {
  if (!/^auto$/i.test(project) && !/^utm$/i.test(project)) {
    const target = systemOf(project);
    const stated = placed.find(({ system }: Placed): boolean => system.name === target.name);
    const isKnown = stated !== undefined || (await transformBetween(target, target)) !== undefined;
    if (isKnown && !target.isGeographic) return target;
    const fault = target.isGeographic ? "is in degrees, not in lengths" : "is no projection that is known here";
    const choices =
      'auto, utm, the EPSG code of a UTM zone, or a PROJ string such as "gdalsrsinfo -o proj4 CODE" prints';
    throw new MonomeshError("invalid-problem", `"${project}" ${fault}. Give ${choices}.`, place);
  }
  const plane = placed.find(({ system }: Placed): boolean => !system.isGeographic && !isWebMercator(system));
  if (plane !== undefined && /^auto$/i.test(project)) return plane.system;
  const [{ layer, paths, system }] = placed;
  const toDegrees: Transform | undefined = system.isGeographic
    ? (x: number, y: number): number[] => [x, y]
    : await transformBetween(system, WGS84);
  if (toDegrees === undefined) throw cannotProject(layer, system, WGS84);
  const [left, bottom, right, top] = boundsOf(paths);
  // A site across the 180th meridian has longitudes at both ends of their range.
  const wraps = system.isGeographic && right - left > 180;
  const [longitude, latitude] = toDegrees(wraps ? paths[0][0] : (left + right) / 2, (bottom + top) / 2);
  return utmAt(longitude, latitude);
}

function cannotProject(layer: OpenLayer, from: System, to: System): MonomeshError {
  const isKnown = from.definition !== undefined && to.definition !== undefined;
  const cause = isKnown && from.datum !== to.datum ? "their datums differ" : "one of them is not known here";
  const reason = `it cannot be brought from ${from.name} to ${to.name}, as ${cause}. ${conversionAdvice(layer, to)}`;
  return new MonomeshError("unsupported", reason, { file: layer.file });
}

async function projectLayers(
  host: Host,
  layers: readonly OpenLayer[],
  placed: readonly Placed[],
  target: System,
): Promise<AlignedLayers> {
  const { junctionAdder } = await import("./junctions.ts");
  const moved = new Map<OpenLayer, OpenLayer>();
  const model = placed.find(({ system }: Placed): boolean => system === target);
  const filesBySystem = new Map<string, string[]>();
  let snap = 0;
  for (const one of placed) {
    const { layer, paths, system } = one;
    if (await (model ? sharesSystem(host, model, one) : isInSystem(one, target))) {
      snap = Math.max(snap, largestRounding(paths));
      continue;
    }
    const transform = await transformBetween(system, target);
    if (transform === undefined) throw cannotProject(layer, system, target);
    const alike = placed.filter((other: Placed): boolean =>
      system.isGeographic ? other.system.isGeographic : other.system.name === system.name,
    );
    const neighbours = alike.flatMap((other: Placed): readonly Float64Array[] => other.paths);
    const reach = largestRounding(neighbours);
    const withJunctions = junctionAdder(neighbours, reach);
    const move = (path: Float64Array, closed: boolean): Float64Array =>
      transformPath(withJunctions(path, closed), transform, one, target);
    moved.set(layer, mapPaths(layer, move));
    const [[x, y]] = paths;
    const [[x0, y0], [x1, y1]] = [transform(x, y), transform(x, y > 0 ? y - reach : y + reach)];
    snap = Math.max(snap, Math.hypot(x1 - x0, y1 - y0));
    append(filesBySystem, system.name, layer.file);
    if (system.isGeographic) warnOfDistortion(host, one, transform, target);
  }
  const { name, definition = "" } = target;
  const exact = definition.startsWith("+") && definition !== name ? ` (${definition})` : "";
  for (const [from, files] of filesBySystem)
    host.note(`Projected from ${from} to ${name}${exact}: ${listWords(files)}.`);
  if (moved.size === 0) return { layers, units: "lengths" };
  return { layers: layers.map((layer: OpenLayer): OpenLayer => moved.get(layer) ?? layer), units: "lengths", snap };
}

function largestRounding(paths: readonly Float64Array[]): number {
  const errors = roundingErrors(paths, widthOf(paths), toleranceOf(paths));
  return errors.reduce((most: number, error: number): number => Math.max(most, error), 0);
}

function transformPath(path: Float64Array, transform: Transform, { layer, system }: Placed, to: System): Float64Array {
  const coords = new Float64Array(path.length);
  for (let at = 0; at < path.length; at += 2) {
    const [x, y] = transform(path[at], path[at + 1]);
    if (!Number.isFinite(x + y) || (system.isGeographic && Math.abs(path[at + 1]) > 90)) {
      const reason = `${describePoint(path[at], path[at + 1])} cannot be projected from ${system.name} to ${to.name}: check that the file is in the system that it states`;
      throw new MonomeshError("invalid-outline", reason, { file: layer.file });
    }
    coords[at] = x;
    coords[at + 1] = y;
  }
  return coords;
}

function mapPaths(layer: OpenLayer, move: (path: Float64Array, closed: boolean) => Float64Array): OpenLayer {
  const open = (path: Float64Array): Float64Array => move(path, false);
  const polygon = (rings: Float64Array[]): Float64Array[] =>
    rings.map((ring: Float64Array): Float64Array => move(ring, true));
  const features = layer.features.map((feature: LayerFeature): LayerFeature => {
    const { polygons, lines, points } = feature.shapes;
    return {
      ...feature,
      shapes: { polygons: polygons.map(polygon), lines: lines.map(open), points: points.map(open) },
    };
  });
  return { ...layer, features };
}

/** Compares a short step north at two corners of the layer with its length on a sphere, which is within 0.6%. */
function warnOfDistortion(host: Host, { layer, paths }: Placed, transform: Transform, target: System): void {
  if (/f(oo|ee)?t\b|foot/i.test(target.definition ?? "")) return;
  const [west, south, east, north] = boundsOf(paths);
  const scaleAt = (longitude: number, latitude: number): number => {
    const step = latitude > 0 ? -1e-4 : 1e-4;
    const [[x0, y0], [x1, y1]] = [transform(longitude, latitude), transform(longitude, latitude + step)];
    return Math.hypot(x1 - x0, y1 - y0) / Math.abs(step * METRES_PER_DEGREE);
  };
  const [one, other] = [scaleAt(west, south), scaleAt(east, north)];
  const worst = Math.abs(one - 1) > Math.abs(other - 1) ? one : other;
  if (Math.abs(worst - 1) <= NOTABLE_DISTORTION) return;
  host.warn(
    `${layer.file}: in ${target.name}, a metre on the ground measures up to ${worst.toFixed(2)}; give --project a system that is made for this area`,
  );
}
