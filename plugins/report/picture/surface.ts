import type { Colour } from "../colours.ts";
import type { Raster } from "../raster.ts";

/** Triangles on the page. */
export interface Patches {
  /** x and y of each vertex. */
  readonly points: Float64Array;
  readonly triangles: Int32Array;
  readonly colours: Int32Array;
  /** 0 for no edges. */
  readonly edgeWidth: number;
}

export interface Box {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

export interface TextStyle {
  readonly size: number;
  readonly bold?: boolean;
  readonly centred?: boolean;
}

/** What a figure is drawn on. Lengths are in hundredths of an inch, from the top left corner. */
export interface Surface {
  patches(patches: Patches, within: Box): void;
  /** `paint` is told how many pixels make a unit of length. */
  image(box: Box, paint: (density: number) => Raster): void;
  /** Four numbers a line. The ends are round. */
  lines(ends: readonly number[], width: number, colour: Colour): void;
  box(box: Box, colour: Colour): void;
  ring(x: number, y: number, radius: number, width: number, colour: Colour): void;
  /** `y` is the baseline. */
  text(x: number, y: number, text: string, style: TextStyle): void;
}

export const EDGE_COLOUR: Colour = 0x333d47;
