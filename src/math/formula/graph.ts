import { algebraicRotation } from "./angles.ts";
import { AXES, compute, Op } from "./operations.ts";
import type { PointFunction, Term } from "./term.ts";

const COMMUTATIVE: ReadonlySet<Op> = new Set([Op.add, Op.multiply, Op.hypot, Op.min, Op.max]);

/** Builds terms. Equal terms are one object and constants are folded, so a named formula is never copied. */
export class FormulaGraph {
  private readonly terms = new Map<string | PointFunction, Term>();
  readonly dimension: 2 | 3;
  readonly x: Term;
  readonly y: Term;
  /** x, y and, in a volume, z. */
  readonly axes: readonly Term[];

  constructor(dimension: 2 | 3 = 2) {
    this.dimension = dimension;
    this.axes = AXES.slice(0, dimension).map((op: Op): Term => this.intern(`axis ${op}`, { op, operands: [] }));
    [this.x, this.y] = this.axes;
  }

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

  private intern(key: string | PointFunction, content: Omit<Term, "id" | "isAffine" | "dimension">): Term {
    const { dimension } = this;
    const term = this.terms.get(key) ?? { id: this.terms.size, dimension, isAffine: isAffine(content), ...content };
    this.terms.set(key, term);
    return term;
  }

  /** A cheaper term with the same value, up to rounding. */
  private simplify(op: Op, [first, second, third]: readonly Term[]): Term | undefined {
    switch (op) {
      case Op.add:
        return first.value === 0 ? second : second.value === 0 ? first : undefined;
      case Op.subtract:
        return second.value === 0 ? first : undefined;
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
      case Op.sqrt:
        if (first.op !== Op.add || first.operands.some((term: Term): boolean => term.op !== Op.square))
          return undefined;
        // As hypot, the cone's tip has a bounded slope.
        return this.apply(Op.hypot, ...first.operands.map((square: Term): Term => square.operands[0]));
      case Op.less:
      case Op.lessOrEqual:
      case Op.equal:
        if (![first, second].every((term: Term): boolean => term.isAffine && term.value === undefined))
          return undefined;
        // The difference is affine too, so its range on a triangle is known exactly.
        return this.apply(op, this.apply(Op.subtract, first, second), this.constant(0));
      case Op.cos:
        return algebraicRotation(this, first)?.[0];
      case Op.sin:
        return algebraicRotation(this, first)?.[1];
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
}

function isAffine({ op, operands }: Pick<Term, "op" | "operands">): boolean {
  if (operands.length === 0) return op !== Op.external;
  if (!operands.every((operand: Term): boolean => operand.isAffine)) return false;
  if (op === Op.multiply) return operands.some((operand: Term): boolean => operand.op === Op.constant);
  if (op === Op.divide) return operands[1].op === Op.constant;
  return op === Op.add || op === Op.subtract || op === Op.negate;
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

/** Such terms can be evaluated, but neither bounded nor compiled. */
export function callsJavaScript(terms: readonly Term[]): boolean {
  return evaluationOrder(terms).some(({ op }: Term): boolean => op === Op.external);
}
