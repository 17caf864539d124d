import { triangleArea } from "../../mesh/measure.ts";
import { elementCount, type Mesh, type MeshField } from "../../mesh/mesh.ts";
import type { Background } from "./data-tensor.ts";

/** About this many points in all give the share of the area to within a percent. */
const PROBES = 40_000;
/** Each element gets at least this many. */
const FEWEST_PROBES = 4;
/** The steps of a sequence that covers the unit square evenly: 1/p and 1/p^2, where p^3 = p + 1. */
const STEP_S = 0.7548776662466927;
const STEP_T = 0.5698402909980532;

/**
 * An estimate of the area on which a mesh's cell field differs from the one that it was taken from. `backgrounds` has
 * that one for each region that counts.
 */
export function reassignedArea(
  mesh: Mesh,
  stored: MeshField,
  backgrounds: readonly (Background | undefined)[],
): number {
  const { coords, triangles, regions } = mesh;
  const probes = Math.max(FEWEST_PROBES, Math.ceil(PROBES / elementCount(mesh)));
  const former = new Float64Array(stored.components);
  let [area, s, t] = [0, 0, 0];
  for (let element = 0; element < elementCount(mesh); element++) {
    const background = backgrounds[regions.labelOf[element]];
    if (background === undefined) continue;
    const a = 2 * triangles[3 * element];
    const b = 2 * triangles[3 * element + 1];
    const c = 2 * triangles[3 * element + 2];
    for (let probe = 0; probe < probes; probe++) {
      s = (s + STEP_S) % 1;
      t = (t + STEP_T) % 1;
      // The square's far half is folded back onto the triangle.
      const towardB = s + t > 1 ? 1 - s : s;
      const towardC = s + t > 1 ? 1 - t : t;
      const x = coords[a] + towardB * (coords[b] - coords[a]) + towardC * (coords[c] - coords[a]);
      const y = coords[a + 1] + towardB * (coords[b + 1] - coords[a + 1]) + towardC * (coords[c + 1] - coords[a + 1]);
      background.sampler.seekPoint(x, y, background.region);
      background.sampler.read(background.field, former, 0);
      // Only a direction can have a valid opposite, and that gives the same tensor.
      if (holds(stored, element, former, 1) || holds(stored, element, former, -1)) continue;
      area += triangleArea(mesh, element) / probes;
    }
  }
  return area;
}

/** Components that are missing do not count. */
function holds({ components, values }: MeshField, element: number, wanted: Float64Array, sign: number): boolean {
  for (let part = 0; part < components; part++) {
    if (Math.abs(values[components * element + part] - sign * wanted[part]) > 0) return false;
  }
  return true;
}
