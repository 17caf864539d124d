import { evaluationOrder } from "./graph.ts";
import { enclose, set } from "./intervals.ts";
import { isStep } from "./operations.ts";
import { INSTRUCTION_LENGTH, Tape } from "./tape.ts";
import type { Term } from "./term.ts";

/** The corners of a box in space. */
const MOST_POINTS = 8;

/**
 * Encloses terms over the convex hull of a few points. Affine terms take their range from those points, so a slanted
 * line is followed as closely as an upright one.
 */
export class IntervalTape {
  /** Whether anything in the terms can jump. */
  readonly hasSteps: boolean;
  private readonly code: Int32Array;
  private readonly ranges: Float64Array;
  private readonly outputs: Int32Array;
  private readonly affine: Tape;
  private readonly affineRegisters: Int32Array;
  private readonly affineValues: Float64Array;

  constructor(outputs: readonly Term[]) {
    const order = evaluationOrder(outputs);
    const registerOf = new Map(order.map((term: Term, rank: number): [Term, number] => [term, 2 * rank]));
    const register = (term: Term): number => registerOf.get(term) ?? 0;
    const affine: Term[] = [];
    const code: number[] = [];
    this.ranges = new Float64Array(2 * order.length);
    for (const term of order) {
      const [a, b = a, c = a] = term.operands.map(register);
      if (term.value !== undefined) set(this.ranges, register(term), term.value, term.value);
      else if (term.isAffine) affine.push(term);
      else code.push(term.op, register(term), a, b, c);
    }
    this.hasSteps = order.some((term: Term): boolean => isStep(term.op));
    this.code = Int32Array.from(code);
    this.outputs = Int32Array.from(outputs, register);
    this.affine = new Tape(affine);
    this.affineRegisters = Int32Array.from(affine, register);
    this.affineValues = new Float64Array(MOST_POINTS * affine.length);
  }

  /**
   * Writes each output's two ends for the first `count` of the interleaved `points`. With `keepSteps`, comparisons,
   * signs and floors keep their outcome from the call before.
   */
  enclose(points: Float64Array, count: number, out: Float64Array, keepSteps = false): void {
    const { code, ranges, outputs } = this;
    this.encloseAffine(points, count);
    for (let at = 0; at < code.length; at += INSTRUCTION_LENGTH) {
      if (keepSteps && isStep(code[at])) continue;
      enclose(code[at], ranges, code[at + 1], code[at + 2], code[at + 3], code[at + 4]);
    }
    for (let output = 0; output < outputs.length; output++) {
      out[2 * output] = ranges[outputs[output]];
      out[2 * output + 1] = ranges[outputs[output] + 1];
    }
  }

  private encloseAffine(points: Float64Array, count: number): void {
    const { affineRegisters, affineValues } = this;
    const terms = affineRegisters.length;
    this.affine.evaluate(points, count, affineValues);
    for (let term = 0; term < terms; term++) {
      let low = Infinity;
      let high = -Infinity;
      for (let at = term; at < count * terms; at += terms) {
        low = Math.min(low, affineValues[at]);
        high = Math.max(high, affineValues[at]);
      }
      set(this.ranges, affineRegisters[term], low, high);
    }
  }
}
