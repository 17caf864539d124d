import { encodeText } from "monomesh/core";
import { base64 } from "../../shared/base64.ts";
import { type Colour, cssColour, INK, PAPER } from "../colours.ts";
import type { Raster } from "../raster.ts";
import { RasterSurface } from "./raster-surface.ts";
import { type Box, EDGE_COLOUR, type Patches, type Surface, type TextStyle } from "./surface.ts";

/** A mesh with more elements goes in as an image: viewers and typesetters choke on so many shapes. */
export const VECTOR_LIMIT = 50_000;
/** Some XML parsers refuse very long attributes. */
const SHAPES_PER_PATH = 2000;
/** Without edges, a stroke in the colour of the fill covers the seams that viewers leave between neighbours. */
const SEAM_WIDTH = 0.15;

function short(length: number): number {
  return Math.round(100 * length) / 100;
}

/** XML has no way to write most control characters. */
function escaped(text: string): string {
  return text
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " ")
    .replace(/[&<>]/g, (mark: string): string => `&#${mark.charCodeAt(0)};`);
}

function placement({ left, top, width, height }: Box): string {
  return `x="${short(left)}" y="${short(top)}" width="${short(width)}" height="${short(height)}"`;
}

export class SvgSurface implements Surface {
  private readonly parts: string[];

  constructor(page: Box, title: string) {
    const { width, height } = page;
    this.parts = [
      '<?xml version="1.0" encoding="UTF-8"?>',
      '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" role="img"' +
        ` width="${width / 100}in" height="${height / 100}in" viewBox="0 0 ${width} ${height}"` +
        ' font-family="Helvetica, Arial, sans-serif" stroke-linejoin="round" stroke-linecap="round">',
      `<title>${escaped(title)}</title>`,
    ];
    this.box(page, PAPER);
  }

  patches(patches: Patches, within: Box): void {
    if (patches.colours.length > VECTOR_LIMIT)
      this.embed(within, (surface: RasterSurface): void => surface.patches(patches));
    else this.shapes(patches);
  }

  image(box: Box, paint: (density: number) => Raster): void {
    this.embed(box, (surface: RasterSurface): void => surface.image(box, paint));
  }

  lines(ends: readonly number[], width: number, colour: Colour): void {
    const shapes: string[] = [];
    for (let first = 0; first < ends.length; first += 4) {
      const line = ends.slice(first, first + 4).map(short);
      shapes.push(`M${line.join(" ")}`);
    }
    this.paths(shapes, `fill="none" stroke="${cssColour(colour)}" stroke-width="${short(width)}"`);
  }

  box(box: Box, colour: Colour): void {
    this.parts.push(`<rect ${placement(box)} fill="${cssColour(colour)}"/>`);
  }

  ring(x: number, y: number, radius: number, width: number, colour: Colour): void {
    const stroke = `stroke="${cssColour(colour)}" stroke-width="${width}"`;
    this.parts.push(`<circle cx="${short(x)}" cy="${short(y)}" r="${radius}" fill="none" ${stroke}/>`);
  }

  text(x: number, y: number, text: string, { size, bold, centred }: TextStyle): void {
    const style = `font-size="${short(size)}"${bold ? ' font-weight="bold"' : ""}${centred ? ' text-anchor="middle"' : ""}`;
    this.parts.push(`<text x="${short(x)}" y="${short(y)}" fill="${cssColour(INK)}" ${style}>${escaped(text)}</text>`);
  }

  *chunks(): Generator<Uint8Array> {
    for (const part of [...this.parts, "</svg>"]) yield encodeText(`${part}\n`);
  }

  private embed(within: Box, draw: (surface: RasterSurface) => void): void {
    const surface = new RasterSurface(within);
    draw(surface);
    const address = `data:image/png;base64,${base64(surface.toPng())}`;
    this.parts.push(`<image ${placement(within)} preserveAspectRatio="none" xlink:href="${address}"/>`);
  }

  private shapes({ points, triangles, colours, edgeWidth }: Patches): void {
    const corner = (index: number): string =>
      `${short(points[2 * triangles[index]])} ${short(points[2 * triangles[index] + 1])}`;
    const byColour = new Map<Colour, string[]>();
    for (const [element, colour] of colours.entries()) {
      const shapes = byColour.get(colour) ?? [];
      shapes.push(`M${corner(3 * element)} ${corner(3 * element + 1)} ${corner(3 * element + 2)}z`);
      byColour.set(colour, shapes);
    }
    for (const [colour, shapes] of byColour) {
      const stroke = `stroke="${cssColour(edgeWidth > 0 ? EDGE_COLOUR : colour)}" stroke-width="${short(edgeWidth || SEAM_WIDTH)}"`;
      this.paths(shapes, `fill="${cssColour(colour)}" ${stroke}`);
    }
  }

  private paths(shapes: readonly string[], style: string): void {
    for (let first = 0; first < shapes.length; first += SHAPES_PER_PATH) {
      this.parts.push(`<path ${style} d="${shapes.slice(first, first + SHAPES_PER_PATH).join("")}"/>`);
    }
  }
}
