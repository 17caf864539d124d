import { compute, Op } from "./operations.ts";

export type PointFunction = (x: number, y: number) => number;

/** A node of a `FormulaGraph`. Its operands have lower ids, so ascending id is an order of evaluation. */
export interface Term {
  readonly id: number;
  readonly op: Op;
  readonly operands: readonly Term[];
  /** Set exactly for `Op.constant`. */
  readonly value?: number;
  /** Set exactly for `Op.external`. */
  readonly external?: PointFunction;
}

const COMMUTATIVE: ReadonlySet<Op> = new Set([Op.add, Op.multiply, Op.hypot, Op.min, Op.max]);

/** Builds terms. Equal terms are one object and constants are folded, so a named formula is never copied. */
export class FormulaGraph {
  private readonly terms = new Map<string | PointFunction, Term>();
  readonly x: Term = this.intern("x", { op: Op.x, operands: [] });
  readonly y: Term = this.intern("y", { op: Op.y, operands: [] });

  constant(value: number): Term {
    return this.intern(Object.is(value, -0) ? "-0" : String(value), { op: Op.constant, operands: [], value });
  }

  external(external: PointFunction): Term {
    return this.intern(external, { op: Op.external, operands: [], external });
  }

  apply(op: Op, ...operands: Term[]): Term {
    if (operands.every((operand: Term): boolean => operand.op === Op.constant)) {
      const [a = 0, b = 0, c = 0] = operands.map((operand: Term): number | undefined => operand.value);
      return this.constant(compute(op, a, b, c));
    }
    const simpler = this.simplify(op, operands);
    if (simpler !== undefined) return simpler;
    if (COMMUTATIVE.has(op)) operands.sort(byId);
    return this.intern(`${op}:${operands.map((operand: Term): number => operand.id)}`, { op, operands });
  }

  private intern(key: string | PointFunction, content: Omit<Term, "id">): Term {
    const term = this.terms.get(key) ?? { id: this.terms.size, ...content };
    this.terms.set(key, term);
    return term;
  }

  /** A cheaper term with the same value, up to rounding. */
  private simplify(op: Op, [first, second, third]: readonly Term[]): Term | undefined {
    switch (op) {
      case Op.add:
        return first.value === 0 ? second : second.value === 0 ? first : undefined;
      case Op.multiply:
        if (first === second) return this.apply(Op.square, first);
        return first.value === 1 ? second : second.value === 1 ? first : undefined;
      case Op.negate:
        return first.op === Op.negate ? first.operands[0] : undefined;
      case Op.select:
        if (first.value === undefined || Number.isNaN(first.value)) return undefined;
        return first.value === 0 ? third : second;
      case Op.power:
        return this.simplifyPower(first, second.value);
      case Op.sin:
      case Op.cos:
        return this.simplifyCircular(op, first);
      default:
        return undefined;
    }
  }

  private simplifyPower(base: Term, exponent: number | undefined): Term | undefined {
    if (exponent === 0.5) return this.apply(Op.sqrt, base);
    if (exponent === 1) return base;
    if (exponent === 2) return this.apply(Op.square, base);
    if (exponent === 3) return this.apply(Op.multiply, this.apply(Op.square, base), base);
    if (exponent === 4) return this.apply(Op.square, this.apply(Op.square, base));
    return undefined;
  }

  /** A field that follows a direction needs no trigonometry: cos(atan2(y, x)) = x / hypot(x, y). */
  private simplifyCircular(op: Op, angle: Term): Term | undefined {
    if (angle.op === Op.negate) {
      const unsigned = this.apply(op, angle.operands[0]);
      return op === Op.sin ? this.apply(Op.negate, unsigned) : unsigned;
    }
    if (angle.op !== Op.atan2) return undefined;
    const length = this.apply(Op.hypot, ...angle.operands);
    return this.apply(op === Op.sin ? Op.directionSin : Op.directionCos, ...angle.operands, length);
  }
}

function byId(first: Term, second: Term): number {
  return first.id - second.id;
}

/** The given terms and all that they depend on, each once, operands first. */
export function evaluationOrder(outputs: readonly Term[]): Term[] {
  const needed = new Set(outputs);
  // A set's iterator also visits what is added on the way.
  for (const term of needed) for (const operand of term.operands) needed.add(operand);
  return [...needed].sort(byId);
}
