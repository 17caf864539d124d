// What is drawn on top of the elements, in CSS pixels.

import { rounded } from "monomesh/core";
import { centroid } from "../../../shared/arrays.ts";
import { type Colour, cssColour, INK, OVERSHOOT, PAPER, UNDERSHOOT } from "../../colours.ts";
import type { Camera } from "../../volume/camera.ts";
import { isAnisotropic, mapped, principalAxes } from "./plane/metric.ts";
import type { Painter } from "./plane/painter.ts";
import type { Viewport } from "./plane/viewport.ts";
import { NO_ELEMENT, type Scene, type Solution } from "./scene.ts";

type Pen = CanvasRenderingContext2D;

/** Where points of a plane lie on the screen. */
export type Projection = Pick<Viewport, "width" | "height" | "screenX" | "screenY">;

/** A point on the screen, and its position in the list that it comes from. */
export interface Spot {
  readonly x: number;
  readonly y: number;
  readonly index: number;
}

export const RING_RADIUS = 9;
/** Violations in more places than this are plain to see without rings, but for those that lie apart. */
const MOST_RINGS = 40;
const GLYPH_SPACING = 30;
const AXIS_LENGTH = 22;

/** Strokes the current path over a pale one, so that it shows on any colour. */
function strokeWithHalo(pen: Pen, colour: Colour, width: number): void {
  pen.lineJoin = pen.lineCap = "round";
  Object.assign(pen, { strokeStyle: cssColour(PAPER), lineWidth: width + 2 }).stroke();
  Object.assign(pen, { strokeStyle: cssColour(colour), lineWidth: width }).stroke();
}

/** The first of the points in each square of the view. */
function thinned(points: ArrayLike<number>, view: Projection, spacing: number): Spot[] {
  const spots = new Map<number, Spot>();
  for (let at = 0; at < points.length; at += 2) {
    const x = view.screenX(points[at], points[at + 1]);
    const y = view.screenY(points[at], points[at + 1]);
    if (x < 0 || y < 0 || x > view.width || y > view.height) continue;
    const square = Math.floor(y / spacing) * view.width + Math.floor(x / spacing);
    if (!spots.has(square)) spots.set(square, { x, y, index: at / 2 });
  }
  return [...spots.values()];
}

/** Where to ring the elements. Each spot's index is its element. */
export function placeRings({ coords, triangles }: Scene, elements: readonly number[], view: Viewport): Spot[] {
  const centroids = new Float64Array(2 * elements.length);
  for (let at = 0; at < centroids.length; at++) centroids[at] = centroid(coords, triangles, elements[at >> 1], at & 1);
  return ringsAt(centroids, elements, view);
}

export function ringsAt(centroids: Float64Array, elements: ArrayLike<number>, view: Projection): Spot[] {
  const all = thinned(centroids, view, 2 * RING_RADIUS);
  const isAlone = (spot: Spot): boolean =>
    all.filter(({ x, y }: Spot): boolean => Math.abs(x - spot.x) + Math.abs(y - spot.y) < 6 * RING_RADIUS).length <= 4;
  const spots = all.length > MOST_RINGS ? all.filter(isAlone) : all;
  if (spots.length > MOST_RINGS) return [];
  const rings: Spot[] = [];
  for (const { x, y, index } of spots) {
    const isRinged = rings.some((ring: Spot): boolean => Math.hypot(ring.x - x, ring.y - y) < RING_RADIUS);
    if (!isRinged) rings.push({ x, y, index: elements[index] });
  }
  return rings;
}

export function drawRings(pen: Pen, rings: readonly Spot[], colour: Colour): void {
  for (const { x, y } of rings) {
    pen.beginPath();
    pen.arc(x, y, RING_RADIUS, 0, 2 * Math.PI);
    strokeWithHalo(pen, colour, 2);
  }
}

export function drawExcesses(
  pen: Pen,
  { overshoots, undershoots }: Pick<Solution, "overshoots" | "undershoots">,
  view: Projection,
): void {
  const draw = (points: Float64Array, up: number, colour: Colour): void => {
    Object.assign(pen, { fillStyle: cssColour(colour), strokeStyle: cssColour(INK), lineWidth: 1 });
    for (const { x, y, index } of thinned(points, view, 18).reverse()) {
      const size = index === 0 ? 10 : 4.5;
      pen.beginPath();
      pen.moveTo(x, y - up * size);
      pen.lineTo(x + size, y + 0.7 * up * size);
      pen.lineTo(x - size, y + 0.7 * up * size);
      pen.closePath();
      pen.fill();
      pen.stroke();
    }
  };
  draw(undershoots, -1, UNDERSHOOT);
  draw(overshoots, 1, OVERSHOOT);
}

/** On a grid of the screen, a dash along the strong direction, or a dot where there is none. */
export function drawTensor(pen: Pen, scene: Scene, view: Viewport, painter: Painter): void {
  pen.beginPath();
  for (let y = GLYPH_SPACING / 2; y < view.height; y += GLYPH_SPACING) {
    for (let x = GLYPH_SPACING / 2; x < view.width; x += GLYPH_SPACING) {
      const element = painter.elementAt(x, y);
      if (element === NO_ELEMENT) continue;
      const axes = principalAxes(scene.tensors, element);
      const [, , dx, dy] = mapped(view.distortion, [0, 0, Math.cos(axes.angle), Math.sin(axes.angle)]);
      const half = isAnisotropic(axes) ? 0.5 + 0.36 * GLYPH_SPACING * (1 - Math.sqrt(axes.weak / axes.strong)) : 0.2;
      const reach = half / Math.hypot(dx, dy);
      pen.moveTo(x - reach * dx, y + reach * dy);
      pen.lineTo(x + reach * dx, y - reach * dy);
    }
  }
  strokeWithHalo(pen, INK, 1.75);
}

/** Adds the part of a line that is near the view, as the canvas cannot place ends that are very far off. */
function addClippedLine(pen: Pen, from: readonly number[], to: readonly number[], view: Projection): void {
  let [start, end] = [0, 1];
  for (const [axis, size] of [view.width, view.height].entries()) {
    const shares = [-size, 2 * size].map((edge: number): number => (edge - from[axis]) / (to[axis] - from[axis]));
    start = Math.max(start, Math.min(...shares));
    end = Math.min(end, Math.max(...shares));
  }
  if (!(start <= end)) return;
  pen.moveTo(from[0] + start * (to[0] - from[0]), from[1] + start * (to[1] - from[1]));
  pen.lineTo(from[0] + end * (to[0] - from[0]), from[1] + end * (to[1] - from[1]));
}

/** The edges of the selected simplex, with a square round it if it is tiny. */
export function drawSelection(pen: Pen, corners: ArrayLike<number>, view: Projection): void {
  const points = Array.from({ length: corners.length / 2 }, (_: unknown, corner: number): number[] => [
    view.screenX(corners[2 * corner], corners[2 * corner + 1]),
    view.screenY(corners[2 * corner], corners[2 * corner + 1]),
  ]);
  let size = 0;
  pen.beginPath();
  for (const [corner, from] of points.entries()) {
    for (const to of points.slice(corner + 1)) {
      addClippedLine(pen, from, to, view);
      size = Math.max(size, Math.hypot(to[0] - from[0], to[1] - from[1]));
    }
  }
  if (size < RING_RADIUS) pen.rect(points[0][0] - 13, points[0][1] - 13, 26, 26);
  strokeWithHalo(pen, INK, 2);
}

/** The directions of x, y and z, in the lower left corner. */
export function drawAxes(pen: Pen, camera: Camera): void {
  const [right, up] = camera.axes();
  const [x, y] = [2 * AXIS_LENGTH, camera.height - 2 * AXIS_LENGTH];
  for (const [axis, name] of ["x", "y", "z"].entries()) {
    const [dx, dy] = [AXIS_LENGTH * right[axis], -AXIS_LENGTH * up[axis]];
    pen.beginPath();
    pen.moveTo(x, y);
    pen.lineTo(x + dx, y + dy);
    strokeWithHalo(pen, INK, 1.5);
    drawLabel(pen, name, x + 1.45 * dx - 3, y + 1.45 * dy + 4);
  }
}

function drawLabel(pen: Pen, text: string, x: number, y: number): void {
  Object.assign(pen, {
    font: "12px sans-serif",
    fillStyle: cssColour(INK),
    strokeStyle: cssColour(PAPER),
    lineWidth: 4,
  });
  pen.strokeText(text, x, y);
  pen.fillText(text, x, y);
}

/** The largest of 1, 2, 5, 10, 20, ... (and their tenths, and so on) that is at most `limit`. */
export function roundBelow(limit: number): number {
  const power = 10 ** Math.floor(Math.log10(limit));
  return power * (limit >= 5 * power ? 5 : limit >= 2 * power ? 2 : 1);
}

/** A bar along x and, if y is stretched, one along y. A slanted view has none. */
export function drawScaleBars(pen: Pen, { distortion, scale, height }: Viewport): void {
  const [alongX, slant, , alongY] = distortion;
  if (slant !== 0) return;
  const [x, y] = [12, height - 10];
  const addBar = (stretch: number, right: number, up: number): void => {
    const length = roundBelow(70 / (scale * stretch));
    const pixels = length * scale * stretch;
    pen.beginPath();
    pen.moveTo(x, y);
    pen.lineTo(x + right * pixels, y - up * pixels);
    strokeWithHalo(pen, INK, 2);
    drawLabel(pen, rounded(length, 1), x + right * (pixels + 9) - 3, y + 4 - up * (pixels + 10));
  };
  addBar(alongX, 1, 0);
  if (alongY !== alongX) addBar(alongY, 0, 1);
}
