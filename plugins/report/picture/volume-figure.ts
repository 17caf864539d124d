import { findExcesses, NONE, type VolumeMesh, type VolumeResult } from "monomesh/core";
import { gather } from "../../shared/arrays.ts";
import { type Colour, INK, marginColour } from "../colours.ts";
import type { Raster } from "../raster.ts";
import { type StagedMesh, stagesOf } from "../stages.ts";
import { violationsOf } from "../violations.ts";
import { Camera, type Extent, extentOf, middleOf } from "../volume/camera.ts";
import { Renderer } from "../volume/renderer.ts";
import { type Cut, centroidsOf, isCutAway, solidOf } from "../volume/solid.ts";
import { Figure, type View } from "./figure.ts";
import { describeRange } from "./frame.ts";
import { drawExcesses, drawMark, type Mark } from "./marks.ts";
import { describeViolations, marginScale } from "./result-figure.ts";
import type { Box, Surface } from "./surface.ts";

/** Width over height of each view. */
const ASPECT = 1.1;
/** More violations are plain to see without rings. */
const MOST_RINGED = 40;
const AXIS_LENGTH = 14;

function drawAxes(surface: Surface, camera: Camera, { left, top, height }: Box): void {
  const [right, up] = camera.axes();
  const [x, y] = [left + AXIS_LENGTH, top + height - AXIS_LENGTH];
  for (const [axis, name] of ["x", "y", "z"].entries()) {
    const [dx, dy] = [AXIS_LENGTH * right[axis], -AXIS_LENGTH * up[axis]];
    surface.lines([x, y, x + dx, y + dy], 0.7, INK);
    surface.text(x + 1.5 * dx, y + 1.5 * dy + 3, name, { size: 9, centred: true });
  }
}

/** The body cut in half, and its violating elements alone. */
function viewsOf({ title, assessed }: StagedMesh<VolumeMesh>, body: Extent, result?: VolumeResult): View[] {
  const { mesh, analysis } = assessed;
  const margins = assessed.margins[analysis.condition];
  const solid = solidOf(mesh.coords, mesh.tetrahedra);
  const centroids = centroidsOf(solid);
  const colours = Int32Array.from(margins, (margin: number): Colour => marginColour(margin, analysis.tolerance));
  const cut: Cut = { point: middleOf(body), normal: [1, 0, 0] };
  const draw = (surface: Surface, box: Box, isShown: (element: number) => boolean): Camera => {
    const shown = Uint8Array.from(margins, (_: number, element: number): number => Number(isShown(element)));
    const camera = Object.assign(new Camera(body), { width: box.width, height: box.height });
    camera.fit();
    surface.image(box, (density: number): Raster => {
      const renderer = new Renderer(camera, density);
      renderer.render({ solid, colours, shown, selected: NONE }, camera);
      return renderer.image;
    });
    drawAxes(surface, camera, box);
    return camera;
  };
  const drawHalf = (surface: Surface, box: Box): Mark[] => {
    draw(surface, box, (element: number): boolean => !isCutAway(centroids, element, cut));
    return [];
  };
  const drawViolations = (surface: Surface, box: Box): Mark[] => {
    const camera = draw(surface, box, (element: number): boolean => !(margins[element] >= -analysis.tolerance));
    const place = (at: ArrayLike<number>): [number, number] => {
      const [x, y] = camera.project(Float64Array.from(at));
      return [box.left + x, box.top + y];
    };
    const ringed = analysis.violations <= MOST_RINGED ? violationsOf(margins, analysis.tolerance) : [];
    for (const element of ringed) drawMark(surface, "ring", ...place(gather(centroids, [element], 3)));
    const marks = drawExcesses(surface, result ? findExcesses(result) : [], box, place);
    return ringed.length > 0 ? ["ring", ...marks] : [...marks];
  };
  return [
    { title, subtitle: "cut in half across x", draw: drawHalf },
    {
      title: "Violating elements alone",
      subtitle: describeViolations(analysis.violations, margins.length),
      draw: drawViolations,
    },
  ];
}

/** A row of two views for each mesh of the result. */
export function volumeFigureOf(result: VolumeResult): Figure {
  const body = extentOf(result.mesh.coords);
  const views = stagesOf<VolumeMesh>(result).flatMap((staged: StagedMesh<VolumeMesh>): View[] =>
    viewsOf(staged, body, staged.stage === "after" ? result : undefined),
  );
  const caption = ["x", "y", "z"]
    .map((name: string, axis: number): string => describeRange(name, body.min[axis], body.max[axis]))
    .join(", ");
  return new Figure(views, { aspect: ASPECT, columns: 2, caption }, [marginScale(result.analysis.condition)]);
}
