import { type AnyResult, isVolumeResult } from "monomesh/core";
import { RasterSurface } from "./raster-surface.ts";
import { figureOf } from "./result-figure.ts";
import { SvgSurface } from "./svg-surface.ts";
import { volumeFigureOf } from "./volume-figure.ts";

export function svgChunks(result: AnyResult, title: string): Iterable<Uint8Array> {
  const figure = isVolumeResult(result) ? volumeFigureOf(result) : figureOf(result);
  const surface = new SvgSurface(figure.page, title);
  figure.draw(surface);
  return surface.chunks();
}

export function pngChunks(result: AnyResult): Iterable<Uint8Array> {
  const figure = isVolumeResult(result) ? volumeFigureOf(result) : figureOf(result);
  const surface = new RasterSurface(figure.page);
  figure.draw(surface);
  return [surface.toPng()];
}
