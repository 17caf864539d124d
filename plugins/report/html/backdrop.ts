import type { AssessedMesh } from "monomesh/core";
import { base64 } from "../../shared/base64.ts";
import { type Colour, type FaultColours, marginColour, PAPER, regionColour, solutionColour } from "../colours.ts";
import { encodePng } from "../encode-png.ts";
import { Raster } from "../raster.ts";
import { boxOf, type PackedMesh } from "./data.ts";

/** Pixels along each axis. A slender domain gets as many across, since the page stretches it. */
const FULL_SIDE = 1600;
/** Shades of margin on either side of 0. More would add to the file, and nothing to the picture. */
const SHADES = 8;
const OUTSIDE = -1;

export interface ElementValues {
  readonly values: Float64Array;
  readonly min: number;
  readonly max: number;
}

/** The element at each pixel of the mesh's box. */
function ownersOf({ mesh: { coords, triangles } }: AssessedMesh, side: number): Int32Array {
  const { left, bottom, right, top } = boxOf(coords);
  const owners = new Raster(side, side, OUTSIDE);
  const x = (corner: number): number => (side * (coords[2 * triangles[corner]] - left)) / (right - left);
  const y = (corner: number): number => (side * (top - coords[2 * triangles[corner] + 1])) / (top - bottom);
  for (let first = 0; first < triangles.length; first += 3) {
    owners.fillTriangle(x(first), y(first), x(first + 1), y(first + 1), x(first + 2), y(first + 2), first / 3);
  }
  return owners.pixels;
}

/** A picture of the mesh for each colouring. `regionOf` gives a label's place in the legend, and `detail` is a share of the pixels. */
export function paintBackdrops(
  assessed: AssessedMesh,
  regionOf: Int32Array,
  { faults, detail, solution }: { faults: FaultColours; detail: number; solution?: ElementValues },
): PackedMesh["backdrops"] {
  const { analysis, mesh } = assessed;
  const margins = assessed.margins[analysis.condition];
  const side = Math.round(FULL_SIDE * Math.sqrt(detail));
  const owners = ownersOf(assessed, side);
  const shaded = (margin: number): number =>
    (margin >= -analysis.tolerance ? Math.abs(Math.round(SHADES * margin)) : Math.floor(SHADES * margin)) / SHADES;
  const paint = (colourOf: (element: number) => Colour): string => {
    const raster = new Raster(side, side);
    raster.pixels.set(owners.map((owner: number): Colour => (owner === OUTSIDE ? PAPER : colourOf(owner))));
    return `data:image/png;base64,${base64(encodePng(raster))}`;
  };
  return {
    margin: paint((element: number): Colour => marginColour(shaded(margins[element]), 0, faults.ramp)),
    region: paint((element: number): Colour => regionColour(regionOf[mesh.regions.labelOf[element]])),
    solution:
      solution &&
      paint((element: number): Colour => solutionColour(solution.values[element], solution.min, solution.max)),
  };
}
