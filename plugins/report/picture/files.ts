import type { Result } from "monomesh/core";
import { RasterSurface } from "./raster-surface.ts";
import { figureOf } from "./result-figure.ts";
import { SvgSurface } from "./svg-surface.ts";

export function svgChunks(result: Result, title: string): Iterable<Uint8Array> {
  const figure = figureOf(result);
  const surface = new SvgSurface(figure.page, title);
  figure.draw(surface);
  return surface.chunks();
}

export function pngChunks(result: Result): Iterable<Uint8Array> {
  const figure = figureOf(result);
  const surface = new RasterSurface(figure.page);
  figure.draw(surface);
  return [surface.toPng()];
}
