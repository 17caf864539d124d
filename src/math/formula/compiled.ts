import { type Code, call, double, get, integer, repeatUntil, set, type Variable } from "../wasm/instructions.ts";
import { compile, createMemory, type Import, type Memory, type Routine } from "../wasm/routine.ts";
import { callsJavaScript, evaluationOrder } from "./graph.ts";
import { AXES, compute, LARGEST_SQUARE, Op, SMALLEST_SQUARE } from "./operations.ts";
import { dimensionOfTerms, type Term } from "./term.ts";

/** The engine compiles longer code slowly, and limits the number of variables. */
const MOST_TERMS = 4000;
/** The memory holds a batch of points, and then their outputs. */
const BATCH = 16;
const MOST_OUTPUTS = 24;
const FIRST_OUTPUT = BATCH * AXES.length;
const BYTES = Float64Array.BYTES_PER_ELEMENT;

const PARAMETERS = 3;
const [POINT, POINTS_END, OUTPUT] = [0, 1, 2];
const SQUARES: Variable = 3;
const FIRST_TERM: Variable = 4;

/** The engine calls its own mathematical functions directly. All other operations go through `compute`. */
const DIRECT = new Map<Op, Import>([
  [Op.exp, Math.exp],
  [Op.sin, Math.sin],
  [Op.cos, Math.cos],
  [Op.log, Math.log],
  [Op.atan2, Math.atan2],
]);
const IMPORTS: readonly Import[] = [compute, ...DIRECT.values()];

/** All formulas share one, as each memory takes gigabytes of address space. */
let sharedMemory: Memory | undefined;

function isBetween(low: number, value: Code, high: number): Code {
  return integer.and(double.less(double.constant(low), value), double.less(value, double.constant(high)));
}

/** Gives the same bits as `compute`. */
function operation(op: Op, operands: readonly Code[]): Code {
  const [a, b = a, c = a] = operands;
  const general = call(0, double.constant(op), a, b, c);
  // biome-ignore format: a table reads best with one operation a line
  switch (op) {
    case Op.add: return double.add(a, b);
    case Op.subtract: return double.subtract(a, b);
    case Op.multiply: return double.multiply(a, b);
    case Op.square: return double.multiply(a, a);
    case Op.divide: return double.divide(a, b);
    case Op.negate: return double.negate(a);
    case Op.sqrt: return double.sqrt(a);
    case Op.abs: return double.abs(a);
    case Op.min: return double.min(a, b);
    case Op.max: return double.max(a, b);
    case Op.directionSin: return double.choose(isBetween(0, c, Infinity), double.divide(a, c), general);
    case Op.directionCos: return double.choose(isBetween(0, c, Infinity), double.divide(b, c), general);
    case Op.hypot: return [
      ...set(SQUARES, double.add(double.multiply(a, a), double.multiply(b, b))),
      ...double.choose(isBetween(SMALLEST_SQUARE, get(SQUARES), LARGEST_SQUARE), double.sqrt(get(SQUARES)), general),
    ];
  }
  const direct = DIRECT.get(op);
  return direct === undefined ? general : call(IMPORTS.indexOf(direct), ...operands);
}

function loopOverPoints(order: readonly Term[], outputs: readonly Term[]): Code {
  const rankOf = new Map(order.map((term: Term, rank: number): [Term, number] => [term, rank]));
  const variableOf = (term: Term): Variable => FIRST_TERM + (rankOf.get(term) ?? 0);
  const read = (term: Term): Code => get(variableOf(term));
  const evaluate = ({ op, operands, value }: Term): Code => {
    if (AXES.includes(op)) return double.load(get(POINT), BYTES * AXES.indexOf(op));
    return value === undefined ? operation(op, operands.map(read)) : double.constant(value);
  };
  const advance = (address: Variable, doubles: number): Code =>
    set(address, integer.add(get(address), integer.constant(BYTES * doubles)));
  return repeatUntil(
    integer.equal(get(POINT), get(POINTS_END)),
    ...order.map((term: Term): Code => set(variableOf(term), evaluate(term))),
    ...outputs.map((term: Term, index: number): Code => double.store(get(OUTPUT), BYTES * index, read(term))),
    advance(POINT, dimensionOfTerms(outputs)),
    advance(OUTPUT, outputs.length),
  );
}

/** Terms as WebAssembly. It is built from their operations and numbers alone, so no text of a user's becomes code. */
export class CompiledTerms {
  private readonly routine: Routine;
  private readonly memory: Float64Array;
  private readonly outputs: number;
  private readonly dimension: number;

  /** Gives nothing if the terms are too many or call JavaScript, or if the host allows no WebAssembly. */
  static of(outputs: readonly Term[]): CompiledTerms | undefined {
    const order = evaluationOrder(outputs);
    if (callsJavaScript(outputs) || order.length > MOST_TERMS || outputs.length > MOST_OUTPUTS) return undefined;
    const body = loopOverPoints(order, outputs);
    try {
      sharedMemory ??= createMemory(FIRST_OUTPUT + BATCH * MOST_OUTPUTS);
      const source = { parameters: PARAMETERS, doubles: 1 + order.length, imports: IMPORTS, body };
      return new CompiledTerms(compile(source, sharedMemory), sharedMemory, outputs);
    } catch {
      return undefined;
    }
  }

  private constructor(routine: Routine, memory: Memory, outputs: readonly Term[]) {
    this.routine = routine;
    this.memory = new Float64Array(memory.buffer);
    this.outputs = outputs.length;
    this.dimension = dimensionOfTerms(outputs);
  }

  evaluate(points: Float64Array, count: number, out: Float64Array): void {
    const { memory, outputs, dimension } = this;
    for (let first = 0; first < count; first += BATCH) {
      const batch = Math.min(BATCH, count - first);
      for (let at = 0; at < dimension * batch; at++) memory[at] = points[dimension * first + at];
      this.routine(0, BYTES * dimension * batch, BYTES * FIRST_OUTPUT);
      for (let at = 0; at < outputs * batch; at++) out[outputs * first + at] = memory[FIRST_OUTPUT + at];
    }
  }
}
