import { type Colour, INK } from "../colours.ts";
import { encodePng } from "../encode-png.ts";
import { Raster } from "../raster.ts";
import { letter } from "./lettering.ts";
import { type Box, EDGE_COLOUR, type Patches, type Surface, type TextStyle } from "./surface.ts";

/** 300 dots an inch. */
const PRINT_PIXELS_PER_UNIT = 3;
/** The figure is drawn at about this resolution, at which its finest lines are a pixel wide, and then shrunk. */
const DRAWN_PIXELS_PER_UNIT = 6;

/** Draws the part of a figure that lies in `view`. */
export class RasterSurface implements Surface {
  private readonly view: Box;
  private readonly oversampling: number;
  private readonly scale: number;
  private readonly raster: Raster;

  constructor(view: Box, pixelsPerUnit: number = PRINT_PIXELS_PER_UNIT) {
    this.view = view;
    this.oversampling = Math.ceil(DRAWN_PIXELS_PER_UNIT / pixelsPerUnit);
    this.scale = pixelsPerUnit * this.oversampling;
    const pixels = (length: number): number => this.oversampling * Math.ceil(length * pixelsPerUnit);
    this.raster = new Raster(pixels(view.width), pixels(view.height));
  }

  patches({ points, triangles, colours, edgeWidth }: Patches): void {
    const { raster } = this;
    const at = points.map((value: number, index: number): number => (index % 2 ? this.row(value) : this.column(value)));
    for (let first = 0; first < triangles.length; first += 3) {
      const a = 2 * triangles[first];
      const b = 2 * triangles[first + 1];
      const c = 2 * triangles[first + 2];
      raster.fillTriangle(at[a], at[a + 1], at[b], at[b + 1], at[c], at[c + 1], colours[first / 3]);
    }
    if (edgeWidth === 0) return;
    for (let corner = 0; corner < triangles.length; corner++) {
      const from = 2 * triangles[corner];
      const to = 2 * triangles[corner % 3 === 2 ? corner - 2 : corner + 1];
      raster.strokeLine(at[from], at[from + 1], at[to], at[to + 1], edgeWidth * this.scale, EDGE_COLOUR);
    }
  }

  image({ left, top }: Box, paint: (density: number) => Raster): void {
    const { width, height, pixels } = paint(this.scale);
    const { raster } = this;
    const [column, row] = [Math.round(this.column(left)), Math.round(this.row(top))];
    const length = Math.min(width, raster.width - column);
    for (let line = 0; line < Math.min(height, raster.height - row); line++) {
      raster.pixels.set(pixels.subarray(line * width, line * width + length), (row + line) * raster.width + column);
    }
  }

  lines(ends: readonly number[], width: number, colour: Colour): void {
    const { raster } = this;
    const pixels = width * this.scale;
    for (let first = 0; first < ends.length; first += 4) {
      const ax = this.column(ends[first]);
      const ay = this.row(ends[first + 1]);
      const bx = this.column(ends[first + 2]);
      const by = this.row(ends[first + 3]);
      raster.strokeLine(ax, ay, bx, by, pixels, colour);
      raster.fillRing(ax, ay, 0, pixels / 2, colour);
      raster.fillRing(bx, by, 0, pixels / 2, colour);
    }
  }

  box({ left, top, width, height }: Box, colour: Colour): void {
    const middle = this.row(top + height / 2);
    this.raster.strokeLine(this.column(left), middle, this.column(left + width), middle, height * this.scale, colour);
  }

  ring(x: number, y: number, radius: number, width: number, colour: Colour): void {
    const [inner, outer] = [(radius - width / 2) * this.scale, (radius + width / 2) * this.scale];
    this.raster.fillRing(this.column(x), this.row(y), inner, outer, colour);
  }

  text(x: number, y: number, text: string, { size, bold, centred }: TextStyle): void {
    const { ends, width } = letter(text, size);
    const left = centred ? x - width / 2 : x;
    const placed = ends.map((value: number, index: number): number => value + (index % 2 ? y : left));
    this.lines(placed, size * (bold ? 0.105 : 0.075), INK);
  }

  toPng(): Uint8Array {
    return encodePng(this.raster.shrunk(this.oversampling));
  }

  private column(x: number): number {
    return (x - this.view.left) * this.scale;
  }

  private row(y: number): number {
    return (y - this.view.top) * this.scale;
  }
}
