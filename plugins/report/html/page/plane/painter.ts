import { type Colour, INK, isDark, PAPER } from "../../../colours.ts";
import { Raster } from "../../../raster.ts";
import { clamp, contextOf } from "../dom.ts";
import { colourOf, type Look, NO_ELEMENT } from "../scene.ts";
import type { Viewport } from "./viewport.ts";

/** Canvas pixels to a CSS pixel. Two smooth the edges on a plain screen, and are sharp on a dense one. */
export const DENSITY = 2;
/** A violating element that is thinner, in canvas pixels, is easily missed. */
const THIN = 8;
/** Up to this many thin ones are traced boldly. More would hide the elements between them. */
const FEW = 500;
/** Out of 256: how much ink the outline and the borders of regions take, and the most that other edges do. */
const BORDER_INK = 190;
const EDGE_INK = 130;

/**
 * Draws the elements, by finding the element of each pixel. Canvas paths are slower on large meshes, leave seams, and
 * hold single precision, which bends a needle whose corners lie far outside the view.
 */
export class Painter {
  readonly layer = document.createElement("canvas");
  /** The violating elements in view that are too thin to be noticed. */
  thinViolations: number[] = [];
  /** Whether the elements in view are on average too thin for their edges to be drawn. */
  isBlurred = false;
  private owners = new Raster(1, 1, NO_ELEMENT);
  private image = new ImageData(1, 1);
  private colours = new Int32Array(0);
  private edgeInk = new Uint8Array(0);
  /** x and y of each vertex, in canvas pixels. */
  private points = new Float64Array(0);

  setLook(look: Look): void {
    const { ids, coords } = look.scene;
    this.colours = Int32Array.from(ids, (_: number, element: number): Colour => colourOf(look, element));
    this.edgeInk = new Uint8Array(ids.length);
    this.points = new Float64Array(coords.length);
  }

  paint(look: Look, view: Viewport): void {
    this.clear(DENSITY * view.width, DENSITY * view.height);
    const { coords } = look.scene;
    for (let at = 0; at < coords.length; at += 2) {
      this.points[at] = DENSITY * view.screenX(coords[at], coords[at + 1]);
      this.points[at + 1] = DENSITY * view.screenY(coords[at], coords[at + 1]);
    }
    this.fillElements(look);
    const traces = look.colouring === "margin" || look.scene.backdrops !== undefined;
    const isBold = this.thinViolations.length <= FEW || look.scene.isPartial;
    if (traces) for (const element of this.thinViolations) this.trace(look.scene.triangles, element, isBold);
    this.shade(look);
    contextOf(this.layer).putImageData(this.image, 0, 0);
  }

  /** The element at a CSS pixel of the last painting. */
  elementAt(x: number, y: number): number {
    const { width, height, pixels } = this.owners;
    const column = Math.floor(DENSITY * x);
    const row = Math.floor(DENSITY * y);
    return column >= 0 && column < width && row >= 0 && row < height ? pixels[row * width + column] : NO_ELEMENT;
  }

  private clear(width: number, height: number): void {
    if (this.owners.width !== width || this.owners.height !== height) {
      this.owners = new Raster(width, height);
      this.image = new ImageData(width, height);
      Object.assign(this.layer, { width, height });
    }
    this.owners.pixels.fill(NO_ELEMENT);
    this.thinViolations = [];
  }

  private fillElements({ scene, condition, tolerance }: Look): void {
    const { points, owners } = this;
    const { triangles } = scene;
    const margins = scene.margins[condition];
    let [inView, thicknesses] = [0, 0];
    for (let element = 0; element < margins.length; element++) {
      const ax = points[2 * triangles[3 * element]];
      const bx = points[2 * triangles[3 * element + 1]];
      const cx = points[2 * triangles[3 * element + 2]];
      if (Math.max(ax, bx, cx) < 0 || Math.min(ax, bx, cx) > owners.width) continue;
      const ay = points[2 * triangles[3 * element] + 1];
      const by = points[2 * triangles[3 * element + 1] + 1];
      const cy = points[2 * triangles[3 * element + 2] + 1];
      if (Math.max(ay, by, cy) < 0 || Math.min(ay, by, cy) > owners.height) continue;
      owners.fillTriangle(ax, ay, bx, by, cx, cy, element);
      const longest = Math.max(squared(bx - ax, by - ay), squared(cx - bx, cy - by), squared(ax - cx, ay - cy));
      const thickness = Math.abs((bx - ax) * (cy - ay) - (by - ay) * (cx - ax)) / Math.sqrt(longest) || 0;
      // The edges of small elements fade, or they would be all that one sees.
      this.edgeInk[element] = clamp(8 * (thickness - 2), 0, EDGE_INK);
      if (thickness < THIN && !(margins[element] >= -tolerance)) this.thinViolations.push(element);
      inView++;
      thicknesses += thickness;
    }
    this.isBlurred = thicknesses < 2 * inView && scene.backdrops === undefined;
  }

  /** Gives an element some pixels even if it covers the centre of none. */
  private trace(triangles: Int32Array, element: number, isBold: boolean): void {
    const { points, owners } = this;
    // An element has edge ink from a thickness of two pixels, where it shows by itself.
    if (!isBold && this.edgeInk[element] > 0) return;
    const width = isBold ? 3 : 1;
    for (let corner = 0; corner < 3; corner++) {
      const from = 2 * triangles[3 * element + corner];
      const to = 2 * triangles[3 * element + ((corner + 1) % 3)];
      owners.strokeLine(points[from], points[from + 1], points[to], points[to + 1], width, element);
      owners.fillRing(points[from], points[from + 1], 0, 0.75 * width, element);
    }
  }

  /** Colours each pixel by its element, and inks it where the one to the right or below belongs to another. */
  private shade({ scene: { regions, backdrops } }: Look): void {
    const { width, pixels } = this.owners;
    const { colours, edgeInk } = this;
    const output = new Int32Array(this.image.data.buffer).fill(0);
    const hasOutline = backdrops === undefined;
    const border = inked(PAPER, BORDER_INK);
    const regionAt = (owner: number): number => (owner === NO_ELEMENT ? NO_ELEMENT : regions[owner]);
    const inkBorder = (pixel: number): void => {
      output[pixel] = output[Math.max(pixel - 1, 0)] = output[Math.max(pixel - width, 0)] = border;
    };
    for (let pixel = 0; pixel < pixels.length - width; pixel++) {
      const owner = pixels[pixel];
      const right = pixels[pixel + 1] !== owner && (pixel + 1) % width > 0 ? pixels[pixel + 1] : owner;
      const below = pixels[pixel + width];
      if (right === owner && below === owner) {
        if (owner !== NO_ELEMENT) output[pixel] = inked(colours[owner], 0);
      } else if (hasOutline && (regionAt(right) !== regionAt(owner) || regionAt(below) !== regionAt(owner))) {
        inkBorder(pixel);
      } else if (owner !== NO_ELEMENT) {
        output[pixel] = inked(colours[owner], edgeInk[owner], isDark(colours[owner]) ? PAPER : INK);
      }
    }
  }
}

function squared(dx: number, dy: number): number {
  return dx * dx + dy * dy;
}

/** A colour mixed with `ink` parts of ink in 256, as the four bytes of an opaque canvas pixel. */
export function inked(colour: Colour, ink: number, pigment: Colour = INK): number {
  const red = ((colour >> 16) * (256 - ink) + (pigment >> 16) * ink) >> 8;
  const green = (((colour >> 8) & 255) * (256 - ink) + ((pigment >> 8) & 255) * ink) >> 8;
  const blue = ((colour & 255) * (256 - ink) + (pigment & 255) * ink) >> 8;
  return (255 << 24) | (blue << 16) | (green << 8) | red;
}
