import { MonomeshError, type Shapes } from "monomesh/core";
import { member } from "./json.ts";

/** Collections are read by recursion, which must not run out of stack. */
const NESTING_LIMIT = 100;

/** In lower case; empty if the object has none. */
export function typeOf(object: unknown): string {
  const type = member(object, "type");
  return typeof type === "string" ? type.trim().toLowerCase() : "";
}

/** `owner` is how messages refer to the geometry's feature. */
export function shapesOf(geometry: unknown, owner: string): Shapes {
  const shapes: Shapes = { polygons: [], lines: [], points: [] };
  addGeometry(shapes, geometry, owner, 0);
  return shapes;
}

export function listOf(value: unknown, what: string): readonly unknown[] {
  if (Array.isArray(value)) return value;
  throw mismatch(what, "a list", value);
}

function addGeometry(shapes: Shapes, geometry: unknown, owner: string, depth: number): void {
  const type = typeOf(geometry);
  if (type === "geometrycollection") {
    if (depth === NESTING_LIMIT) {
      throw new MonomeshError("limit-exceeded", `collections are nested deeper than the limit of ${NESTING_LIMIT}`);
    }
    listOf(member(geometry, "geometries"), `"geometries" of ${owner}`).forEach((part: unknown, index: number): void => {
      addGeometry(shapes, part, `geometry ${index + 1} of ${owner}`, depth + 1);
    });
    return;
  }
  const kind = type.replace(/^multi/, "");
  if (kind !== "polygon" && kind !== "linestring" && kind !== "point") {
    throw mismatch(`the geometry type of ${owner}`, "one of GeoJSON's, such as Polygon", member(geometry, "type"));
  }
  const coordinates = listOf(member(geometry, "coordinates"), `"coordinates" of ${owner}`);
  if (coordinates.length === 0) return;
  const parts = kind === type ? [coordinates] : coordinates;
  parts.forEach((part: unknown, index: number): void => {
    const name = kind === type ? owner : `part ${index + 1} of ${owner}`;
    if (kind === "point") shapes.points.push(positionsOf([part], name, 1));
    else if (kind === "linestring") shapes.lines.push(positionsOf(part, name, 2));
    else {
      const rings = listOf(part, name).map(
        (ring: unknown, at: number): Float64Array => positionsOf(ring, `ring ${at + 1} of ${name}`, 3),
      );
      if (rings.length > 0) shapes.polygons.push(rings);
    }
  });
}

function positionsOf(value: unknown, name: string, fewest: number): Float64Array {
  const positions = listOf(value, name);
  const coords = new Float64Array(2 * positions.length);
  positions.forEach((position: unknown, index: number): void => {
    if (!Array.isArray(position) || !Number.isFinite(position[0]) || !Number.isFinite(position[1])) {
      throw mismatch(`position ${index + 1} of ${name}`, "two finite numbers, [x, y]", position);
    }
    coords[2 * index] = position[0];
    coords[2 * index + 1] = position[1];
  });
  if (positions.length >= fewest) return coords;
  throw new MonomeshError("invalid-file", `${name} needs at least ${fewest} positions, but has ${positions.length}`);
}

function mismatch(what: string, expected: string, value: unknown): MonomeshError {
  const found = value === undefined ? "missing" : sketch(value, 2);
  return new MonomeshError("invalid-file", `${what} must be ${expected}, but is ${found}`);
}

/** The start of a value, which may be huge or deeply nested. */
function sketch(value: unknown, depth: number): string {
  if (typeof value === "string") return JSON.stringify(value.slice(0, 40));
  if (!Array.isArray(value)) return typeof value === "object" && value !== null ? "an object" : String(value);
  const items = value.slice(0, depth === 0 ? 0 : 2).map((item: unknown): string => sketch(item, depth - 1));
  return `[${[...items, ...(items.length < value.length ? ["..."] : [])].join(", ")}]`;
}
