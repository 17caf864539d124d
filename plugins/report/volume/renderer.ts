import { faceVertex, NONE } from "monomesh/core";
import { type Colour, INK, isDark, mix, PAPER } from "../colours.ts";
import { Raster } from "../raster.ts";
import type { Camera } from "./camera.ts";
import type { Solid } from "./solid.ts";

/** The share of ink in a face that is turned from the light. It is small, as lightness tells violations from passes. */
const DEEPEST_SHADE = 0.25;
/** Towards the light: rightward, downward and at the viewer. Off centre, so that the sides of a box differ. */
const LIGHT = [-0.1, -0.45, 0.887];
/** The far side of the surface, which gives the body's outline where its cells are left out. */
const GHOST: Colour = 0xfafbfc;
const GHOST_SHADE = 0.1;
/** The most ink that edges take, and how much for each pixel of a face's thickness: those of small faces fade. */
const EDGE_INK = 0.45;
const EDGE_INK_PER_PIXEL = 0.03;
/** In pixels. A crease lies on its faces, and must win against them. */
const CREASE_LIFT = 6;

/** What to draw of a solid. */
export interface Drawing {
  readonly solid: Solid;
  /** A colour an item. */
  readonly colours: Int32Array;
  /** 1 for each item that is drawn. */
  readonly shown: Uint8Array;
  /** An item that is drawn over all others, or NONE. */
  readonly selected: number;
}

/** Draws a solid with a depth buffer, for the page and for pictures alike. */
export class Renderer {
  readonly image: Raster;
  /** The face at each pixel, as an index into the three lists below, or NONE. */
  private readonly faces: Raster;
  private readonly nearness: Float64Array;
  private readonly itemOfFace: number[] = [];
  private readonly fillOfFace: Colour[] = [];
  private readonly edgeOfFace: Colour[] = [];
  private readonly density: number;
  /** The column, the row and the nearness of each vertex. */
  private points: Float64Array = new Float64Array(0);

  /** `density` pixels of the image make one of the camera's. */
  constructor({ width, height }: Camera, density: number) {
    this.density = density;
    this.image = new Raster(Math.ceil(density * width), Math.ceil(density * height));
    this.faces = new Raster(this.image.width, this.image.height);
    this.nearness = new Float64Array(this.image.pixels.length);
  }

  render(drawing: Drawing, camera: Camera): void {
    const { solid, shown, selected } = drawing;
    const { coords, hull, creases } = solid;
    if (this.points.length !== coords.length) this.points = new Float64Array(coords.length);
    camera.project(coords, this.density, this.points);
    this.itemOfFace.length = this.fillOfFace.length = this.edgeOfFace.length = 0;
    this.faces.pixels.fill(NONE);
    this.nearness.fill(-Infinity);
    if (shown.includes(0)) {
      for (let at = 0; at < hull.length; at += 3) this.drawFace(hull[at], hull[at + 2], hull[at + 1], NONE, GHOST);
      this.nearness.fill(-Infinity);
    }
    for (let item = 0; item < shown.length; item++) if (shown[item]) this.drawItem(drawing, item, false);
    if (selected !== NONE) this.drawItem(drawing, selected, true);
    this.colourPixels();
    for (let at = 0; at < creases.length; at += 2) this.drawCrease(3 * creases[at], 3 * creases[at + 1]);
  }

  /** The item at a pixel of the camera, or NONE. */
  itemAt(x: number, y: number): number {
    const { width, height, pixels } = this.faces;
    const [column, row] = [Math.floor(this.density * x), Math.floor(this.density * y)];
    if (!(column >= 0 && column < width && row >= 0 && row < height)) return NONE;
    return this.itemOfFace[pixels[row * width + column]] ?? NONE;
  }

  private drawItem(
    { solid: { tetrahedra, twins, skin }, colours, shown }: Drawing,
    item: number,
    isOnTop: boolean,
  ): void {
    const inSkin = 3 * (item - tetrahedra.length / 4);
    if (inSkin >= 0) {
      this.drawFace(skin[inSkin], skin[inSkin + 1], skin[inSkin + 2], item, colours[item], isOnTop);
      return;
    }
    for (let face = 4 * item; face < 4 * item + 4; face++) {
      if (!isOnTop && twins[face] !== NONE && shown[twins[face] >> 2]) continue;
      const first = faceVertex(tetrahedra, face, 0);
      this.drawFace(
        first,
        faceVertex(tetrahedra, face, 1),
        faceVertex(tetrahedra, face, 2),
        item,
        colours[item],
        isOnTop,
      );
    }
  }

  /** Draws nothing unless the viewer sees the three vertices counter-clockwise. */
  private drawFace(a: number, b: number, c: number, item: number, colour: Colour, isOnTop: boolean = false): void {
    const { points, nearness, faces } = this;
    const x = points[3 * a];
    const y = points[3 * a + 1];
    const z = points[3 * a + 2];
    const ux = points[3 * b] - x;
    const uy = points[3 * b + 1] - y;
    const vx = points[3 * c] - x;
    const vy = points[3 * c + 1] - y;
    const doubleArea = uy * vx - ux * vy;
    if (!(doubleArea > 0)) return;
    const uz = points[3 * b + 2] - z;
    const vz = points[3 * c + 2] - z;
    // The nearness on the face is z + slopeX (column - x) + slopeY (row - y).
    const slopeX = (uy * vz - uz * vy) / doubleArea;
    const slopeY = (uz * vx - ux * vz) / doubleArea;
    const face = this.itemOfFace.length;
    faces.fillTriangle(
      x,
      y,
      points[3 * b],
      points[3 * b + 1],
      points[3 * c],
      points[3 * c + 1],
      (row: number, start: number, end: number): void => {
        let near = isOnTop ? Infinity : z + slopeX * (start + 0.5 - x) + slopeY * (row + 0.5 - y);
        for (let pixel = row * faces.width + start, last = pixel + end - start; pixel < last; pixel++, near += slopeX) {
          if (near < nearness[pixel]) continue;
          nearness[pixel] = near;
          faces.pixels[pixel] = face;
        }
      },
    );
    const lit = (LIGHT[2] - slopeX * LIGHT[0] - slopeY * LIGHT[1]) / Math.sqrt(1 + slopeX * slopeX + slopeY * slopeY);
    const fill = mix(colour, INK, (item === NONE ? GHOST_SHADE : DEEPEST_SHADE) * (lit > 0 ? 1 - lit : 1));
    const longest = Math.sqrt(Math.max(ux * ux + uy * uy, vx * vx + vy * vy, (ux - vx) ** 2 + (uy - vy) ** 2));
    const ink = item === NONE ? 0 : Math.min((EDGE_INK_PER_PIXEL * doubleArea) / longest, EDGE_INK);
    this.itemOfFace.push(item);
    this.fillOfFace.push(fill);
    this.edgeOfFace.push(mix(fill, isDark(fill) ? PAPER : INK, ink));
  }

  /** A pixel is on an edge where the one to the right or below belongs to another face. */
  private colourPixels(): void {
    const { width, pixels } = this.faces;
    const { fillOfFace, edgeOfFace } = this;
    const output = this.image.pixels.fill(PAPER);
    for (let pixel = 0; pixel < pixels.length - width; pixel++) {
      const face = pixels[pixel];
      if (face === NONE) continue;
      output[pixel] =
        pixels[pixel + 1] === face && pixels[pixel + width] === face ? fillOfFace[face] : edgeOfFace[face];
    }
  }

  private drawCrease(from: number, to: number): void {
    const { points, nearness, image } = this;
    const [dx, dy, dz] = [0, 1, 2].map((axis: number): number => points[to + axis] - points[from + axis]);
    const paint = (row: number, start: number, end: number): void => {
      for (let column = start; column < end; column++) {
        const share = ((column + 0.5 - points[from]) * dx + (row + 0.5 - points[from + 1]) * dy) / (dx * dx + dy * dy);
        const pixel = row * image.width + column;
        if (points[from + 2] + share * dz + CREASE_LIFT >= nearness[pixel]) image.pixels[pixel] = INK;
      }
    };
    image.strokeLine(points[from], points[from + 1], points[to], points[to + 1], this.density, paint);
  }
}
