import { evaluationOrder, type PointFunction, type Term } from "./graph.ts";
import { compute, directionCos, directionSin, hypot, Op } from "./operations.ts";

/** Points evaluated together, so that each instruction is decoded once for a whole quadrature rule. */
const LANES = 8;
/** An instruction is its operation, then the registers of its result and of three operands. */
const INSTRUCTION_LENGTH = 5;
const X_REGISTER = 0;
const Y_REGISTER = LANES;

/** Terms compiled to straight-line code. Every register is written once, and holds one value a lane. */
export class Tape {
  private readonly code: Int32Array;
  private readonly registers: Float64Array;
  private readonly outputs: Int32Array;
  private readonly externals: PointFunction[] = [];

  constructor(outputs: readonly Term[]) {
    const order = evaluationOrder(outputs);
    const registerOf = new Map<Term, number>();
    const register = (term: Term): number => registerOf.get(term) ?? 0;
    const code: number[] = [];
    this.registers = new Float64Array((order.length + 2) * LANES);
    order.forEach((term: Term, rank: number): void => {
      const result = term.op === Op.x ? X_REGISTER : term.op === Op.y ? Y_REGISTER : (rank + 2) * LANES;
      registerOf.set(term, result);
      const [a, b = a, c = a] = term.operands.map(register);
      if (term.value !== undefined) this.registers.fill(term.value, result, result + LANES);
      else if (term.external !== undefined) code.push(term.op, result, this.externals.push(term.external) - 1, 0, 0);
      else if (term.operands.length > 0) code.push(term.op, result, a, b, c);
    });
    this.code = Int32Array.from(code);
    this.outputs = Int32Array.from(outputs, register);
  }

  /** Writes the outputs, point by point, for the first `count` of the interleaved `points`. Allocates nothing. */
  evaluate(points: Float64Array, count: number, out: Float64Array): void {
    const { registers, outputs } = this;
    let written = 0;
    for (let first = 0; first < count; first += LANES) {
      const lanes = Math.min(LANES, count - first);
      for (let lane = 0; lane < lanes; lane++) {
        registers[X_REGISTER + lane] = points[2 * (first + lane)];
        registers[Y_REGISTER + lane] = points[2 * (first + lane) + 1];
      }
      this.run(lanes);
      for (let lane = 0; lane < lanes; lane++) {
        for (let output = 0; output < outputs.length; output++) out[written++] = registers[outputs[output] + lane];
      }
    }
  }

  /** The first output at one point. */
  valueAt(x: number, y: number): number {
    this.registers[X_REGISTER] = x;
    this.registers[Y_REGISTER] = y;
    this.run(1);
    return this.registers[this.outputs[0]];
  }

  private run(lanes: number): void {
    const { code, registers: values } = this;
    for (let at = 0; at < code.length; at += INSTRUCTION_LENGTH) {
      const op = code[at];
      let to = code[at + 1];
      let a = code[at + 2];
      let b = code[at + 3];
      const end = to + lanes;
      // Only literal labels compile to a jump table; `satisfies` ties each to its operation.
      switch (op) {
        case 3 satisfies typeof Op.external:
          for (let lane = 0; lane < lanes; lane++) {
            values[to + lane] = this.externals[a](values[X_REGISTER + lane], values[Y_REGISTER + lane]);
          }
          break;
        case 4 satisfies typeof Op.add:
          while (to < end) values[to++] = values[a++] + values[b++];
          break;
        case 5 satisfies typeof Op.subtract:
          while (to < end) values[to++] = values[a++] - values[b++];
          break;
        case 6 satisfies typeof Op.multiply:
        case 9 satisfies typeof Op.square:
          while (to < end) values[to++] = values[a++] * values[b++];
          break;
        case 7 satisfies typeof Op.divide:
          while (to < end) values[to++] = values[a++] / values[b++];
          break;
        case 8 satisfies typeof Op.negate:
          while (to < end) values[to++] = -values[a++];
          break;
        case 11 satisfies typeof Op.sqrt:
          while (to < end) values[to++] = Math.sqrt(values[a++]);
          break;
        case 12 satisfies typeof Op.hypot:
          while (to < end) values[to++] = hypot(values[a++], values[b++]);
          break;
        case 13 satisfies typeof Op.exp:
          while (to < end) values[to++] = Math.exp(values[a++]);
          break;
        case 14 satisfies typeof Op.sin:
          while (to < end) values[to++] = Math.sin(values[a++]);
          break;
        case 15 satisfies typeof Op.cos:
          while (to < end) values[to++] = Math.cos(values[a++]);
          break;
        case 16 satisfies typeof Op.atan2:
          while (to < end) values[to++] = Math.atan2(values[a++], values[b++]);
          break;
        case 17 satisfies typeof Op.directionSin:
          for (let c = code[at + 4]; to < end; c++) values[to++] = directionSin(values[a++], values[b++], values[c]);
          break;
        case 18 satisfies typeof Op.directionCos:
          for (let c = code[at + 4]; to < end; c++) values[to++] = directionCos(values[a++], values[b++], values[c]);
          break;
        default:
          for (let c = code[at + 4]; to < end; c++) values[to++] = compute(op, values[a++], values[b++], values[c]);
      }
    }
  }
}
