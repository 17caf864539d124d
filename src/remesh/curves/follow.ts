import { meshMeasure } from "../../mesh/measure.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { boundsOf } from "../../mesh/outline.ts";
import type { RepairRecord } from "../../result/repair.ts";
import type { Aim } from "../adapt/term-bound.ts";
import { toEditable } from "../editable/convert.ts";
import { UNIT_AREA } from "../quality/shape.ts";
import { curveOf } from "./chords.ts";
import { fitCurves } from "./fit.ts";

/**
 * New edges stray from a curve by at most this times h^2 / D, for the mean size h and the domain's diagonal D. So the
 * error of the geometry falls as that of linear elements does, and subdividing a coarse mesh keeps the rule.
 */
const STRAY_FACTOR = 0.1;

/** The settings with the curves of a domain, for a mesh of about so many elements. */
export function withCurves(domain: Mesh, elements: number, settings: Aim): Aim {
  if (settings.lockBoundary || !(settings.smoothAngle || settings.circles?.length)) return settings;
  const pieces = fitCurves(domain, settings);
  const [left, bottom, right, top] = boundsOf([domain.coords]);
  const squaredSize = meshMeasure(domain) / (UNIT_AREA * Math.min(elements, settings.maxElements));
  const tolerance = (STRAY_FACTOR * squaredSize) / Math.hypot(right - left, top - bottom);
  return pieces.length === 0 ? settings : { ...settings, curves: { pieces, tolerance } };
}

/** Under a smoothing angle, how far a remeshing lies from the domain whose curves it followed. */
export function smoothingOf(
  domain: Mesh,
  remeshed: Mesh,
  { smoothAngle, curves }: Aim,
): Pick<RepairRecord, "smoothing"> {
  if (!smoothAngle) return {};
  const mesh = toEditable(remeshed, false, curves);
  const { coords } = mesh;
  let largestDistance = 0;
  for (let halfEdge = 0; halfEdge < 3 * mesh.elements; halfEdge++) {
    const curve = curveOf(mesh, mesh.segmentOf[halfEdge]);
    if (curve === undefined) continue;
    const [from, to] = [2 * mesh.triangles[halfEdge], 2 * mesh.destination(halfEdge)];
    const departure = curve.departureOf(coords[from], coords[from + 1], coords[to], coords[to + 1]);
    largestDistance = Math.max(largestDistance, departure);
  }
  return { smoothing: { measureChange: meshMeasure(remeshed) / meshMeasure(domain) - 1, largestDistance } };
}
