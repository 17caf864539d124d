import { type Colour, PAPER } from "./colours.ts";

/** A colour, or what to do with each row's run of pixels from column `start` up to `end`. */
type Paint = Colour | ((row: number, start: number, end: number) => void);

/** An opaque image. Coordinates are in pixels from the top left corner; what falls outside is clipped. */
export class Raster {
  readonly width: number;
  readonly height: number;
  /** A colour a pixel, row by row. */
  readonly pixels: Int32Array;

  constructor(width: number, height: number, background: Colour = PAPER) {
    this.width = width;
    this.height = height;
    this.pixels = new Int32Array(width * height).fill(background);
  }

  /** Paints the pixels whose centres lie in the triangle, so that neighbours leave no seam. Either winding. */
  fillTriangle(ax: number, ay: number, bx: number, by: number, cx: number, cy: number, paint: Paint): void {
    const endRow = Math.min(Math.ceil(Math.max(ay, by, cy) - 0.5), this.height);
    for (let row = Math.max(Math.ceil(Math.min(ay, by, cy) - 0.5), 0); row < endRow; row++) {
      const y = row + 0.5;
      // Two of the three sides cross the row: those at the corner that is alone on its side of it.
      const crossesAb = ay <= y !== by <= y;
      const crossesBc = by <= y !== cy <= y;
      const first = crossesAb ? crossing(ax, ay, bx, by, y) : crossing(cx, cy, ax, ay, y);
      const second = crossesBc ? crossing(bx, by, cx, cy, y) : crossing(cx, cy, ax, ay, y);
      const start = Math.max(Math.ceil(Math.min(first, second) - 0.5), 0);
      const end = Math.min(Math.ceil(Math.max(first, second) - 0.5), this.width);
      if (typeof paint === "function") paint(row, start, end);
      else for (let column = start; column < end; column++) this.pixels[row * this.width + column] = paint;
    }
  }

  /** A line with flat ends. */
  strokeLine(ax: number, ay: number, bx: number, by: number, width: number, paint: Paint): void {
    const scale = width / 2 / Math.hypot(bx - ax, by - ay);
    if (!Number.isFinite(scale)) return;
    const nx = (ay - by) * scale;
    const ny = (bx - ax) * scale;
    this.fillTriangle(ax + nx, ay + ny, bx + nx, by + ny, bx - nx, by - ny, paint);
    this.fillTriangle(ax + nx, ay + ny, bx - nx, by - ny, ax - nx, ay - ny, paint);
  }

  /** Paints between two radii. An inner one of 0 gives a disc. */
  fillRing(x: number, y: number, inner: number, outer: number, colour: Colour): void {
    const endRow = Math.min(y + outer, this.height);
    const endColumn = Math.min(x + outer, this.width);
    for (let row = Math.max(Math.floor(y - outer), 0); row < endRow; row++) {
      for (let column = Math.max(Math.floor(x - outer), 0); column < endColumn; column++) {
        const squared = (column + 0.5 - x) ** 2 + (row + 0.5 - y) ** 2;
        if (squared >= inner * inner && squared <= outer * outer) this.pixels[row * this.width + column] = colour;
      }
    }
  }

  /** Each square of `factor` by `factor` pixels as its mean. Drawing large and shrinking smooths the edges. */
  shrunk(factor: number): Raster {
    const small = new Raster(Math.floor(this.width / factor), Math.floor(this.height / factor));
    for (let row = 0; row < small.height; row++) {
      for (let column = 0; column < small.width; column++) {
        small.pixels[row * small.width + column] = this.meanOfSquare(factor * (row * this.width + column), factor);
      }
    }
    return small;
  }

  private meanOfSquare(corner: number, side: number): Colour {
    let red = 0;
    let green = 0;
    let blue = 0;
    for (let row = 0; row < side; row++) {
      for (let column = 0; column < side; column++) {
        const colour = this.pixels[corner + row * this.width + column];
        red += colour >> 16;
        green += (colour >> 8) & 255;
        blue += colour & 255;
      }
    }
    const count = side * side;
    return ((red / count) << 16) | ((green / count) << 8) | (blue / count);
  }
}

/** Where a side meets a row. It starts from the upper end, so that both of its triangles round alike. */
function crossing(ax: number, ay: number, bx: number, by: number, y: number): number {
  return ay < by ? ax + ((y - ay) * (bx - ax)) / (by - ay) : bx + ((y - by) * (ax - bx)) / (ay - by);
}
