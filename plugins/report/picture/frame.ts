import { grouped, type Mesh } from "monomesh/core";
import type { Box } from "./surface.ts";

/** A domain that is longer than this for its width is stretched across. */
const LONGEST_ASPECT = 10;

/** The rectangle round a mesh, and how it is put on the page. */
export class Frame {
  private readonly min = [Infinity, Infinity];
  private readonly max = [-Infinity, -Infinity];
  /** By axis; one of the two is 1. */
  private readonly stretch: readonly number[];
  /** Width over height on the page. */
  readonly aspect: number;

  constructor(meshes: readonly Mesh[]) {
    const { min, max } = this;
    for (const { coords } of meshes) {
      for (let index = 0; index < coords.length; index++) {
        min[index % 2] = Math.min(min[index % 2], coords[index]);
        max[index % 2] = Math.max(max[index % 2], coords[index]);
      }
    }
    // A mesh without area may have no extent along an axis.
    const ratio = this.span(0) > 0 && this.span(1) > 0 ? this.span(0) / this.span(1) : 1;
    this.stretch = [stretchFor(1 / ratio), stretchFor(ratio)];
    this.aspect = (ratio * this.stretch[0]) / this.stretch[1];
  }

  /** Interleaved points of the domain as points of a box that has this frame's aspect. */
  place(coords: Float64Array, { left, top, width, height }: Box): Float64Array {
    return coords.map((value: number, index: number): number => {
      const share = (value - this.min[index % 2]) / (this.span(index % 2) || 1);
      return index % 2 === 0 ? left + share * width : top + (1 - share) * height;
    });
  }

  describe(): string {
    const along = (name: string, axis: number): string => {
      const stretch = this.stretch[axis] > 1 ? ` (stretched ${grouped(this.stretch[axis])} times)` : "";
      return describeRange(name, this.min[axis], this.max[axis]) + stretch;
    };
    return ["x", "y"].map(along).join(", ");
  }

  private span(axis: number): number {
    return this.max[axis] - this.min[axis];
  }
}

/** With digits down to a thousandth of the span, however far from the origin. */
export function describeRange(name: string, min: number, max: number): string {
  const shortened = (value: number): number => {
    const digits = 4 + Math.ceil(Math.log10(Math.abs(value) / (max - min)));
    return digits >= 1 ? Number(value.toPrecision(Math.min(digits, 17))) : max > min ? 0 : value;
  };
  return `${name} from ${shortened(min)} to ${shortened(max)}`;
}

/** 1, 2 or 5 times a power of ten, for an aspect between 2 and 5 on the page. */
function stretchFor(aspect: number): number {
  if (aspect <= LONGEST_ASPECT) return 1;
  const power = 10 ** Math.floor(Math.log10(aspect / 5));
  return power * ([1, 2, 5].find((step: number): boolean => aspect / (step * power) <= 5) ?? 10);
}
