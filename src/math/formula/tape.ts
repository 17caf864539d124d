import { CompiledTerms } from "./compiled.ts";
import { evaluationOrder } from "./graph.ts";
import { AXES, compute, Op } from "./operations.ts";
import { dimensionOfTerms, type PointFunction, type Term } from "./term.ts";

/** An instruction is its operation, then the registers of its result and of three operands. */
export const INSTRUCTION_LENGTH = 5;
const X_REGISTER = 0;
const Y_REGISTER = 1;
const Z_REGISTER = 2;
/** Compiling costs about as much as interpreting this many points. */
const POINTS_BEFORE_COMPILING = 2000;

/** Terms as straight-line code. It is interpreted, and compiled once it has been used much; both give the same bits. */
export class Tape {
  private readonly terms: readonly Term[];
  private readonly code: Int32Array;
  private readonly registers: Float64Array;
  private readonly outputs: Int32Array;
  private readonly externals: PointFunction[] = [];
  private readonly point = new Float64Array(AXES.length);
  private readonly dimension: number;
  private readonly values: Float64Array;
  private interpretedPoints = 0;
  private compiled: CompiledTerms | undefined;

  constructor(outputs: readonly Term[]) {
    const order = evaluationOrder(outputs);
    const registerOf = new Map<Term, number>();
    const register = (term: Term): number => registerOf.get(term) ?? 0;
    const code: number[] = [];
    this.registers = new Float64Array(order.length + AXES.length);
    order.forEach((term: Term, rank: number): void => {
      const result = AXES.includes(term.op) ? AXES.indexOf(term.op) : rank + AXES.length;
      registerOf.set(term, result);
      const [a, b = a, c = a] = term.operands.map(register);
      if (term.value !== undefined) this.registers[result] = term.value;
      else if (term.external !== undefined) code.push(term.op, result, this.externals.push(term.external) - 1, 0, 0);
      else if (term.operands.length > 0) code.push(term.op, result, a, b, c);
    });
    this.terms = outputs;
    this.dimension = dimensionOfTerms(outputs);
    this.code = Int32Array.from(code);
    this.outputs = Int32Array.from(outputs, register);
    this.values = new Float64Array(outputs.length);
  }

  /** Writes the outputs, point by point, for the first `count` of the interleaved `points`. */
  evaluate(points: Float64Array, count: number, out: Float64Array): void {
    if (this.compiled === undefined) this.interpret(points, count, out);
    else this.compiled.evaluate(points, count, out);
  }

  /** The first output at one point. */
  valueAt(x: number, y: number, z = 0): number {
    this.point[0] = x;
    this.point[1] = y;
    this.point[2] = z;
    this.evaluate(this.point, 1, this.values);
    return this.values[0];
  }

  private interpret(points: Float64Array, count: number, out: Float64Array): void {
    const { registers, outputs, dimension } = this;
    for (let point = 0, written = 0; point < count; point++) {
      if (dimension === 3) registers[Z_REGISTER] = points[3 * point + 2];
      this.run(points[dimension * point], points[dimension * point + 1]);
      for (let output = 0; output < outputs.length; output++) out[written++] = registers[outputs[output]];
      if (++this.interpretedPoints === POINTS_BEFORE_COMPILING) this.compiled = CompiledTerms.of(this.terms);
    }
  }

  private callExternal(external: PointFunction, x: number, y: number): number {
    return this.dimension === 3 ? external(x, y, this.registers[Z_REGISTER]) : external(x, y);
  }

  private run(x: number, y: number): void {
    const { code, registers } = this;
    registers[X_REGISTER] = x;
    registers[Y_REGISTER] = y;
    for (let at = 0; at < code.length; at += INSTRUCTION_LENGTH) {
      const op = code[at];
      registers[code[at + 1]] =
        op === Op.external
          ? this.callExternal(this.externals[code[at + 2]], x, y)
          : compute(op, registers[code[at + 2]], registers[code[at + 3]], registers[code[at + 4]]);
    }
  }
}
