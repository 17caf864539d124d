import { differentiate } from "../../../math/formula/derivative.ts";
import { IntervalTape } from "../../../math/formula/interval-tape.ts";
import { Tape } from "../../../math/formula/tape.ts";
import type { Term } from "../../../math/formula/term.ts";
import { faceNormals, longestEdge } from "../../../math/geometry/tetrahedron.ts";
import { smallestVolumeEigenvalue } from "../../../math/geometry/volume-tensor.ts";
import { TETRAHEDRON_EDGES } from "../../../mesh/mesh.ts";
import type { Variation } from "../../fields.ts";
import { INFLATION, insetShare } from "../bounded.ts";
import { Derivatives, ROUNDING, type TensorTerms } from "../piece-bounds.ts";
import { volumeGradientNorm } from "./gradient-norm.ts";

/** So many bisections about halve a piece's width. Loose bounds get one such round, and missing ones two. */
const ROUND = 3;
/** Bounds are tight if L h / lambda_min is within this share of its value at the centroid, or within `NEGLIGIBLE` of it. */
const EXCESS = 0.5;
const NEGLIGIBLE = 0.02;
/** Above this L h / lambda_min no condition can hold, so a rough value says enough and a round is saved. */
const HOPELESS = 1;
/** An enclosure of the least eigenvalue that comes within this share of its value at the centroid is sharp enough. */
const NARROW = 0.02;
/** A piece is eight points: its corners drawn slightly into the element, and from here on its true corners. */
const TRUE_CORNERS = 12;

/** Bounds L from above and lambda_min from below on a tetrahedron, from enclosures of the formulas' first derivatives. */
export class VolumeBounder {
  /** The components, and their derivatives by x, y and z. */
  private readonly jet: Tape;
  /** The least eigenvalue, and the same derivatives. */
  private readonly slopes: IntervalTape;
  private readonly jetValues = new Float64Array(24);
  private readonly centreGradient = this.jetValues.subarray(6);
  private readonly ranges = new Float64Array(2 * 19);
  private readonly gradient = new Derivatives(18);
  /** One piece for each depth. */
  private readonly pieces = Array.from(
    { length: 2 * ROUND + 1 },
    (): Float64Array => new Float64Array(2 * TRUE_CORNERS),
  );
  private readonly normals = new Float64Array(12);
  private readonly centre = new Float64Array(3);
  private readonly tangent = new Float64Array(6);
  private readonly errors = new Float64Array(6);
  private readonly onPiece: Variation = { lipschitz: 0, smallestEigenvalue: 0 };
  private diameter = 0;
  private centreEigenvalue = 0;

  constructor({ graph, parts, least }: TensorTerms) {
    const derivatives = graph.axes.flatMap((axis: Term): Term[] => differentiate(graph, parts, axis));
    this.jet = new Tape([...parts, ...derivatives]);
    this.slopes = new IntervalTape([least, ...derivatives]);
  }

  /** Without a bound, L is infinite. */
  measure(corners: Float64Array, out: Variation): void {
    this.placeElement(corners);
    out.lipschitz = 0;
    out.smallestEigenvalue = Infinity;
    const isBounded = this.include(0, out);
    out.lipschitz = isBounded ? out.lipschitz * (1 + INFLATION) : Infinity;
    out.smallestEigenvalue = isBounded ? out.smallestEigenvalue * (1 - INFLATION) : 0;
  }

  private placeElement(corners: Float64Array): void {
    const piece = this.pieces[0];
    const { normals } = this;
    this.diameter = longestEdge(corners);
    const volume = Math.abs(faceNormals(corners, normals));
    let largest = 0;
    for (let at = 0; at < 12; at++) largest = Math.max(largest, Math.abs(normals[at]));
    const inset = insetShare(
      Math.abs(corners[0]) + Math.abs(corners[1]) + Math.abs(corners[2]),
      largest / (volume || 1),
    );
    piece.set(corners, TRUE_CORNERS);
    this.placeCentre(piece);
    for (let at = 0; at < TRUE_CORNERS; at++) piece[at] = corners[at] + inset * (this.centre[at % 3] - corners[at]);
  }

  private placeCentre(piece: Float64Array): void {
    for (let axis = 0, at = TRUE_CORNERS; axis < 3; axis++, at++)
      this.centre[axis] = (piece[at] + piece[at + 3] + piece[at + 6] + piece[at + 9]) / 4;
  }

  /** Takes the piece at this depth into the element's bounds. False if it has none. */
  private include(depth: number, out: Variation): boolean {
    const { onPiece, diameter } = this;
    const piece = this.pieces[depth];
    this.boundPiece(piece);
    const isBounded = onPiece.lipschitz < Infinity && onPiece.smallestEigenvalue > 0;
    const claimed = isBounded ? (diameter * onPiece.lipschitz) / onPiece.smallestEigenvalue : Infinity;
    if (claimed > NEGLIGIBLE && claimed > (diameter * out.lipschitz) / out.smallestEigenvalue) {
      const likely = (diameter * volumeGradientNorm(this.centreGradient)) / this.centreEigenvalue;
      const rounds = (isBounded ? 0 : 1) + (likely > HOPELESS ? 0 : 1);
      if (depth < ROUND * rounds && !(claimed <= likely * (1 + EXCESS) + NEGLIGIBLE)) {
        const edge = longestEdgeOf(piece);
        for (let end = 0; end < 2; end++) {
          placeHalf(piece, TETRAHEDRON_EDGES[edge + end], TETRAHEDRON_EDGES[edge + 1 - end], this.pieces[depth + 1]);
          if (!this.include(depth + 1, out)) return false;
        }
        return true;
      }
    }
    out.lipschitz = Math.max(out.lipschitz, onPiece.lipschitz);
    out.smallestEigenvalue = Math.min(out.smallestEigenvalue, onPiece.smallestEigenvalue);
    return isBounded;
  }

  /** Steps are decided on the inner corners, so that a jump along a face does not count. */
  private boundPiece(piece: Float64Array): void {
    const { slopes, ranges, gradient, onPiece } = this;
    this.placeCentre(piece);
    this.jet.evaluate(this.centre, 1, this.jetValues);
    this.centreEigenvalue = smallestVolumeEigenvalue(this.jetValues, 0);
    slopes.enclose(piece, slopes.hasSteps ? 4 : 8, ranges);
    gradient.load(ranges);
    if (gradient.isBounded && slopes.hasSteps) {
      slopes.enclose(piece, 8, ranges, true);
      gradient.load(ranges);
    }
    onPiece.lipschitz = Infinity;
    onPiece.smallestEigenvalue = ranges[0];
    if (!gradient.isBounded) return;
    onPiece.lipschitz = Math.min(
      volumeGradientNorm(gradient.middles) + volumeGradientNorm(gradient.radii),
      volumeGradientNorm(gradient.largest),
    );
    if (ranges[0] >= (1 - NARROW) * this.centreEigenvalue) return;
    const expanded = this.leastByMeanValue(piece);
    if (expanded > ranges[0]) onPiece.smallestEigenvalue = expanded;
  }

  /**
   * By the mean value theorem, A(c + d) is A(c) + middles . d but for an error within radii . |d|, whose norm is at most
   * its largest row sum. The least eigenvalue of the first less that sum is concave in d, so it is least at a corner.
   */
  private leastByMeanValue(piece: Float64Array): number {
    const { centre, jetValues, tangent, errors } = this;
    const { middles, radii } = this.gradient;
    let least = Infinity;
    for (let at = TRUE_CORNERS; at < piece.length; at += 3) {
      const dx = piece[at] - centre[0];
      const dy = piece[at + 1] - centre[1];
      const dz = piece[at + 2] - centre[2];
      for (let entry = 0; entry < 6; entry++) {
        tangent[entry] = jetValues[entry] + middles[entry] * dx + middles[6 + entry] * dy + middles[12 + entry] * dz;
        errors[entry] =
          radii[entry] * Math.abs(dx) + radii[6 + entry] * Math.abs(dy) + radii[12 + entry] * Math.abs(dz);
      }
      const error = Math.max(
        errors[0] + errors[3] + errors[5],
        errors[1] + errors[3] + errors[4],
        errors[2] + errors[4] + errors[5],
      );
      least = Math.min(least, smallestVolumeEigenvalue(tangent, 0) - error);
    }
    const distance = Math.abs(centre[0]) + Math.abs(centre[1]) + Math.abs(centre[2]);
    return least - ROUNDING * (jetValues[0] + jetValues[1] + jetValues[2] + distance * this.onPiece.lipschitz);
  }
}

/** Where it starts in `TETRAHEDRON_EDGES`. */
function longestEdgeOf(piece: Float64Array): number {
  let found = 0;
  let longest = 0;
  for (let edge = 0; edge < TETRAHEDRON_EDGES.length; edge += 2) {
    let squared = 0;
    for (let axis = 0; axis < 3; axis++)
      squared += (piece[3 * TETRAHEDRON_EDGES[edge] + axis] - piece[3 * TETRAHEDRON_EDGES[edge + 1] + axis]) ** 2;
    if (squared > longest) {
      longest = squared;
      found = edge;
    }
  }
  return found;
}

/** The piece with one corner moved half way to another. */
function placeHalf(piece: Float64Array, moved: number, toward: number, out: Float64Array): void {
  out.set(piece);
  for (let start = 0; start < piece.length; start += TRUE_CORNERS) {
    for (let at = start; at < start + 3; at++)
      out[at + 3 * moved] = (piece[at + 3 * moved] + piece[at + 3 * toward]) / 2;
  }
}
