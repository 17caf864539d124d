// What `maxEdge` asks of the sizes. They are lengths in the metric, and along the fast direction an edge of one size
// is longer than that in the plane, by the tensor's stretch (lambda_max / lambda_min)^(1/4).

import { MonomeshError } from "../../base/errors.ts";
import { grouped, rounded } from "../../base/numbers.ts";
import type { RemeshSettings } from "../../contract/remeshing.ts";
import type { ScalarField, TensorField } from "../../field/fields.ts";
import { smallestEigenvalue } from "../../math/geometry/tensor.ts";
import { LENGTH_ROUNDING, squaredSpan } from "../../mesh/edge-lengths.ts";
import { NONE } from "../../mesh/half-edges.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { countOf } from "../adapt/resolution.ts";
import { toEditable } from "../editable/convert.ts";
import { canRaiseLimit, roughly } from "../obstacles.ts";

/** Adaptation leaves few edges that reach farther than this many sizes along any one direction. */
const LONGEST_IN_SIZES = 1.3;
/** Numbers have words up to trillions. */
const MOST_IN_WORDS = 1e15;

function sizeWithin(maxEdge: number, field: TensorField): ScalarField {
  const point = new Float64Array(2);
  const tensor = new Float64Array(3);
  return (x: number, y: number, region: number): number => {
    point[0] = x;
    point[1] = y;
    try {
      field[region].sample(point, 1, tensor);
    } catch (error) {
      // Sizes are also wanted at corners and singular points, where a tensor need not have a value.
      if (error instanceof MonomeshError) return maxEdge / LONGEST_IN_SIZES;
      throw error;
    }
    const least = smallestEigenvalue(tensor[0], tensor[1], tensor[2]);
    return (maxEdge / LONGEST_IN_SIZES) * (least / (tensor[0] + tensor[2] - least)) ** 0.25;
  };
}

/** The request, lowered to where edges stay within `maxEdge`. */
export function withinMaxEdge(request: ScalarField, { maxEdge, field }: RemeshSettings): ScalarField {
  if (maxEdge === undefined) return request;
  const limit = sizeWithin(maxEdge, field);
  return (x: number, y: number, region: number): number => Math.min(request(x, y, region), limit(x, y, region));
}

/** The `elements` of a request, and those that `withinMaxEdge` adds. */
export function countWithinMaxEdge(
  domain: Mesh,
  request: ScalarField,
  elements: number,
  settings: RemeshSettings,
): number {
  if (settings.maxEdge === undefined) return elements;
  const added = countOf(domain, { size: withinMaxEdge(request, settings) }) - countOf(domain, { size: request });
  return elements + Math.round(added);
}

export function refuseOverLimit(needed: number, settings: RemeshSettings): void {
  if (needed <= settings.maxElements) return;
  const estimate = needed < MOST_IN_WORDS ? `about ${roughly(needed)} elements under this tensor,` : "far";
  const limit = `more than the limit of ${grouped(settings.maxElements)}`;
  const raise = canRaiseLimit(settings, needed) ? ", or raise --max-elements" : "";
  const advice = `Give a larger length, in the units of the coordinates${raise}.`;
  throw new MonomeshError("limit-exceeded", `--max-edge ${settings.maxEdge} needs ${estimate} ${limit}. ${advice}`);
}

export function refuseLockedEdge(length: number, { maxEdge = Number.POSITIVE_INFINITY }: RemeshSettings): void {
  if (length <= LENGTH_ROUNDING * maxEdge) return;
  const conflict = `--lock-boundary keeps an edge of length ${rounded(length)}, which is over --max-edge ${maxEdge}`;
  throw new MonomeshError("usage", `${conflict}. Leave out one of them, or give a larger length.`);
}

/** Refuses a `maxEdge` that no mesh of this domain can keep under the other settings. */
export function checkMaxEdge(domain: Mesh, settings: RemeshSettings): void {
  const { maxEdge, field, lockBoundary } = settings;
  if (maxEdge === undefined) return;
  refuseOverLimit(countOf(domain, { size: sizeWithin(maxEdge, field) }), settings);
  if (!lockBoundary) return;
  const mesh = toEditable(domain, true);
  let longest = 0;
  for (let halfEdge = 0; halfEdge < 3 * mesh.elements; halfEdge++) {
    if (mesh.segmentOf[halfEdge] === NONE) continue;
    longest = Math.max(longest, squaredSpan(mesh.coords, 2, mesh.triangles[halfEdge], mesh.destination(halfEdge)));
  }
  refuseLockedEdge(Math.sqrt(longest), settings);
}
