// Which coordinate system each layer is in, and whether two are one. Datums are never shifted: that takes GDAL's grids.

import { describePoint, MonomeshError } from "../../base/errors.ts";
import { shellWord } from "../../base/suggest.ts";
import type { LayerFeature } from "../../contract/layer.ts";
import { boundsOf } from "../../mesh/outline.ts";
import type { Host } from "../host.ts";
import type { OpenLayer } from "./features.ts";
import { type System, systemOf, WGS84 } from "./systems.ts";

export type Transform = (x: number, y: number) => number[];

/** A layer with its coordinates, and the system that it states or is taken to have. */
export interface Placed {
  readonly layer: OpenLayer;
  readonly paths: readonly Float64Array[];
  readonly system: System;
}

export const PROJECT_ADVICE = '--project auto, or "project: auto" under domain';
export const UNSTATED: System = { name: "an unstated system", isGeographic: false };
/** Two definitions are of one system if they place a point alike to this share of its coordinates: 1 cm in UTM. */
const SAME_PLACE = 2e-9;
function pathsOf({ features }: OpenLayer): Float64Array[] {
  return features.flatMap(({ shapes }: LayerFeature): Float64Array[] => [
    ...shapes.polygons.flat(),
    ...shapes.lines,
    ...shapes.points,
  ]);
}

function fitsTheGlobe(paths: readonly Float64Array[]): boolean {
  const [west, south, east, north] = boundsOf(paths);
  return west >= -180 && east <= 360 && south >= -90 && north <= 90;
}

/** The layers that have coordinates. One without a system is in degrees if it can be, or else in that of the others. */
export function placeLayers(host: Host, layers: readonly OpenLayer[], isProjected: boolean): Placed[] {
  const all = layers
    .map((layer: OpenLayer): Placed => {
      return { layer, paths: pathsOf(layer), system: layer.system === undefined ? UNSTATED : systemOf(layer.system) };
    })
    .filter(({ paths }: Placed): boolean => paths.length > 0);
  const stated = all.filter(({ system }: Placed): boolean => system !== UNSTATED);
  if (stated.length === 0 && !isProjected) return all;
  const plane = stated.find(({ system }: Placed): boolean => !system.isGeographic);
  return all.map((one: Placed): Placed => {
    const { layer, paths, system } = one;
    if (system !== UNSTATED) return one;
    // A site's own grid may have small numbers too.
    if (fitsTheGlobe(paths) && (isProjected || plane === undefined || !fitsTheGlobe(plane.paths))) {
      host.note(`${layer.file} states no coordinate system, and is taken as longitude and latitude on WGS 84.`);
      return { ...one, system: WGS84 };
    }
    if (plane === undefined) {
      const reason = `it states no coordinate system, and ${describeStart(paths)} and the rest are no longitude and latitude, so it cannot be ${isProjected ? "projected" : `laid over ${stated[0].layer.file}`}. State its system with: ${gdalCommand(layer, "-a_srs EPSG:CODE")}`;
      throw new MonomeshError("invalid-outline", reason, { file: layer.file });
    }
    host.warn(`${layer.file} states no coordinate system, and is taken to have that of ${plane.layer.file}`);
    return { ...one, system: plane.system };
  });
}

function describeStart([path]: readonly Float64Array[]): string {
  return describePoint(path[0], path[1]);
}

function gdalCommand({ file, path, stem }: OpenLayer, options: string): string {
  const input = /\.zip$/i.test(path) ? `/vsizip/${file}` : file;
  // A shapefile keeps a system that has no code, which GeoJSON cannot.
  return `ogr2ogr ${options} -lco ENCODING=UTF-8 ${shellWord(`${stem}-converted.shp`)} ${shellWord(input)}`;
}

/** Nothing if either system is unknown here, or if their datums differ. */
export async function transformBetween(from: System, to: System): Promise<Transform | undefined> {
  if (from.definition === undefined || to.definition === undefined || from.datum !== to.datum) return undefined;
  const { default: proj4 } = await import("proj4");
  // proj4 throws texts and errors of many kinds at what it cannot parse or project.
  try {
    const converter = proj4(from.definition, to.definition);
    return (x: number, y: number): number[] => {
      try {
        return converter.forward([x, y]);
      } catch {
        return [Number.NaN, Number.NaN];
      }
    };
  } catch {
    return undefined;
  }
}

/** `undefined` if that cannot be told. */
export async function isInSystem({ system, paths }: Placed, other: System): Promise<boolean | undefined> {
  if (system.name === other.name && system.definition === other.definition) return true;
  if (system.isGeographic !== other.isGeographic) return false;
  if (system.definition === undefined && other.definition === undefined) return false;
  if (system.definition === undefined || other.definition === undefined) return undefined;
  if (system.datum !== other.datum) return false;
  const transform = await transformBetween(system, other);
  if (transform === undefined) return undefined;
  const [left, bottom, right, top] = boundsOf(paths);
  const stays = (x: number, y: number): boolean => {
    const [east, north] = transform(x, y);
    return Math.hypot(east - x, north - y) <= SAME_PLACE * Math.hypot(x, y);
  };
  return stays(left, bottom) && stays(right, top);
}

/** A code that is unknown here cannot be compared with a WKT. If the layers overlap they pass as one, with a warning. */
export async function sharesSystem(host: Host, first: Placed, other: Placed): Promise<boolean> {
  const isSame = await isInSystem(other, first.system);
  if (isSame !== undefined) return isSame;
  const [one, two] = [boundsOf(first.paths), boundsOf(other.paths)];
  if (one[0] > two[2] || two[0] > one[2] || one[1] > two[3] || two[1] > one[3]) return false;
  host.warn(`${describeSystems(first, other)}; these cannot be compared here, and are taken to be one`);
  return true;
}

function describeSystems(first: Placed, other: Placed): string {
  return `${other.layer.file} is in ${other.system.name} and ${first.layer.file} in ${first.system.name}`;
}

export async function requireSameSystem(host: Host, first: Placed, other: Placed): Promise<void> {
  if (await sharesSystem(host, first, other)) return;
  const systems = describeSystems(first, other);
  const [from, to] = first.system.isGeographic && !other.system.isGeographic ? [first, other] : [other, first];
  const cure = (await transformBetween(from.system, to.system))
    ? `Bring them into one with ${PROJECT_ADVICE}`
    : conversionAdvice(from.layer, to.system);
  throw new MonomeshError("invalid-outline", `the layers are in different coordinate systems: ${systems}. ${cure}`);
}

export function conversionAdvice(layer: OpenLayer, { name, definition, isGeographic }: System): string {
  const target = definition?.includes("[")
    ? definition.replace(/\s*\n\s*/g, "")
    : isGeographic
      ? (definition ?? name)
      : name;
  const command = gdalCommand(layer, `-t_srs ${shellWord(target)}`);
  return `GDAL converts it: ${command}`;
}
