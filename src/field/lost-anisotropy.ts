import { describePoint } from "../base/errors.ts";
import { elementCount, type Mesh } from "../mesh/mesh.ts";
import { ElementProbe } from "./element.ts";
import type { TensorField } from "./fields.ts";

/** An average has lost the anisotropy if its ratio is this many times below the tensor's. */
const LARGEST_LOSS = 10;
/** Every mesh has a few such elements at a singular point, so they must be this share of all. */
const NOTABLE_SHARE = 0.05;
const MOST_SAMPLED = 5000;
const GOLDEN_FRACTION = (Math.sqrt(5) - 1) / 2;

/** The larger eigenvalue over the smaller, for the xx, xy, yy at `at`. */
export function eigenvalueRatio(tensor: Float64Array, at: number = 0): number {
  const spread = Math.hypot(tensor[at] - tensor[at + 2], 2 * tensor[at + 1]) / (tensor[at] + tensor[at + 2]);
  return (1 + spread) / Math.max(1 - spread, Number.EPSILON);
}

function rounded(value: number): string {
  return value.toLocaleString("en-US", { maximumSignificantDigits: 2 });
}

/** Says so if the field turns so much within elements that their averages are far less anisotropic than the tensor. */
export function lostAnisotropyWarning(mesh: Mesh, field: TensorField): string | undefined {
  const elements = elementCount(mesh);
  const samples = Math.min(elements, MOST_SAMPLED);
  const probe = new ElementProbe(field);
  const [points, values] = [new Float64Array(6), new Float64Array(9)];
  const losses: { ratio: number; averaged: number; place: string }[] = [];
  for (let sample = 0; sample < samples; sample++) {
    const element = elements === samples ? sample : Math.floor(((sample * GOLDEN_FRACTION) % 1) * elements);
    const tensor = field[mesh.regions.labelOf[element]];
    if (tensor.kind !== "varying") continue;
    const { corners, mean } = probe.load(mesh, element);
    // Halfway from the centroid to each corner.
    for (let entry = 0; entry < 6; entry++) {
      points[entry] = (4 * corners[entry] + corners[(entry + 2) % 6] + corners[(entry + 4) % 6]) / 6;
    }
    tensor.sample(points, 3, values);
    const ratio = Math.min(eigenvalueRatio(values), eigenvalueRatio(values, 3), eigenvalueRatio(values, 6));
    const averaged = eigenvalueRatio(mean);
    if (ratio > LARGEST_LOSS * averaged) losses.push({ ratio, averaged, place: describePoint(points[0], points[1]) });
  }
  if (losses.length <= NOTABLE_SHARE * samples) return undefined;
  type Loss = (typeof losses)[number];
  losses.sort((a: Loss, b: Loss): number => a.ratio / a.averaged - b.ratio / b.averaged);
  const { ratio, averaged, place } = losses[losses.length >> 1];
  return (
    `The field turns so much within ${Math.round((100 * losses.length) / samples)}% of the elements that their average is far less anisotropic ` +
    `than the tensor: typically a ratio of ${rounded(averaged)} for ${rounded(ratio)}, as at ${place}. ` +
    "The solution may diffuse across the field far more than the tensor says. Elements that are shorter along the field lose less."
  );
}
