import { evaluationOrder, type FormulaGraph } from "./graph.ts";
import { isStep, Op } from "./operations.ts";
import type { Term } from "./term.ts";

/**
 * The derivatives of terms by one of `graph.axes`. Every jump leaves an `Op.impulse`, so an enclosure of the result
 * is finite only where the term is Lipschitz continuous. A kink leaves a jump.
 */
export function differentiate(graph: FormulaGraph, terms: readonly Term[], variable: Term): Term[] {
  const rules = new Rules(graph, variable);
  for (const term of evaluationOrder(terms)) rules.learn(term);
  return terms.map((term: Term): Term => rules.slope(term));
}

class Rules {
  private readonly graph: FormulaGraph;
  private readonly slopes = new Map<Term, Term>();
  private readonly zero: Term;
  private readonly one: Term;

  constructor(graph: FormulaGraph, variable: Term) {
    this.graph = graph;
    this.zero = graph.constant(0);
    this.one = graph.constant(1);
    this.slopes.set(variable, this.one);
  }

  /** The term's operands must have been learnt. */
  learn(term: Term): void {
    if (term.op === Op.external) throw new RangeError("A JavaScript function has no derivative.");
    if (term.operands.length > 0) this.slopes.set(term, this.derive(term));
  }

  slope(term: Term): Term {
    return this.slopes.get(term) ?? this.zero;
  }

  private derive(term: Term): Term {
    const { graph, zero, one } = this;
    if (isStep(term.op)) return graph.apply(Op.impulse, term);
    const [a, b = a, c = a] = term.operands;
    const [da, db, dc] = [this.slope(a), this.slope(b), this.slope(c)];
    const of = (op: Op, ...operands: Term[]): Term => graph.apply(op, ...operands);
    // biome-ignore format: a table reads best with one operation a line
    switch (term.op) {
      case Op.impulse: return term;
      case Op.add: return of(Op.add, da, db);
      case Op.subtract: return this.minus(da, db);
      case Op.negate: return this.minus(zero, da);
      case Op.multiply: return of(Op.add, this.timesSlope(a, b), this.timesSlope(b, a));
      case Op.divide: return this.over(this.minus(da, this.times(term, db)), b);
      case Op.square: return this.times(a, this.times(graph.constant(2), da));
      case Op.sqrt: return this.over(da, this.times(graph.constant(2), term));
      case Op.power: return this.powerSlope(term);
      case Op.exp: return this.times(term, da);
      case Op.log: return this.over(da, a);
      case Op.log10: return this.over(this.times(graph.constant(Math.LOG10E), da), a);
      case Op.sin: return this.times(of(Op.cos, a), da);
      case Op.cos: return this.times(of(Op.sin, a), this.minus(zero, da));
      case Op.tan: return this.times(of(Op.add, one, of(Op.square, term)), da);
      case Op.asin: return this.over(da, of(Op.sqrt, this.minus(one, of(Op.square, a))));
      case Op.acos: return this.over(this.minus(zero, da), of(Op.sqrt, this.minus(one, of(Op.square, a))));
      case Op.atan: return this.over(da, of(Op.add, one, of(Op.square, a)));
      case Op.sinh: return this.times(of(Op.cosh, a), da);
      case Op.cosh: return this.times(of(Op.sinh, a), da);
      case Op.tanh: return this.times(this.minus(one, of(Op.square, term)), da);
      case Op.abs: return this.times(of(Op.sign, a), da);
      case Op.min: return this.either(of(Op.less, a, b), da, db);
      case Op.max: return this.either(of(Op.less, a, b), db, da);
      case Op.select: return of(Op.add, this.either(a, db, dc), b === c ? zero : of(Op.impulse, of(Op.not, a)));
      case Op.hypot: return of(Op.add, this.times(this.share(a, b), da), this.times(this.share(b, a), db));
      case Op.atan2: return of(Op.add, this.over(this.sweep(a, b), of(Op.hypot, a, b)), this.branchCut(a, b));
      default: return this.over(this.directionSweep(term), c);
    }
  }

  private powerSlope(power: Term): Term {
    const { graph } = this;
    const [base, exponent] = power.operands;
    const lowered = graph.apply(Op.power, base, this.minus(exponent, this.one));
    const byBase = this.times(lowered, this.times(exponent, this.slope(base)));
    const byExponent = this.times(power, this.times(graph.apply(Op.log, base), this.slope(exponent)));
    return graph.apply(Op.add, byBase, byExponent);
  }

  /** factor * other'. A vector's component times its direction keeps a finite slope where the vector vanishes. */
  private timesSlope(factor: Term, other: Term): Term {
    const [y, x] = other.operands;
    const isDirection = other.op === Op.directionSin || other.op === Op.directionCos;
    if (!isDirection || (factor !== y && factor !== x)) return this.times(factor, this.slope(other));
    return this.times(this.share(factor, factor === y ? x : y), this.directionSweep(other));
  }

  /** part / hypot(part, other), in the one form that the graph can share. */
  private share(part: Term, other: Term): Term {
    return this.graph.apply(Op.directionSin, part, other, this.graph.apply(Op.hypot, part, other));
  }

  /** hypot(y, x) times the slope of atan2(y, x). */
  private sweep(y: Term, x: Term): Term {
    return this.minus(this.times(this.share(x, y), this.slope(y)), this.times(this.share(y, x), this.slope(x)));
  }

  /** hypot(y, x) times the slope of the sine or cosine of atan2(y, x). */
  private directionSweep({ op, operands: [y, x] }: Term): Term {
    return op === Op.directionSin
      ? this.times(this.share(x, y), this.sweep(y, x))
      : this.times(this.share(y, x), this.sweep(x, y));
  }

  private branchCut(y: Term, x: Term): Term {
    const { graph, zero } = this;
    return this.times(graph.apply(Op.less, x, zero), graph.apply(Op.impulse, graph.apply(Op.less, y, zero)));
  }

  private either(test: Term, first: Term, second: Term): Term {
    return first === second ? first : this.graph.apply(Op.select, test, first, second);
  }

  private times(first: Term, second: Term): Term {
    return first.value === 0 || second.value === 0 ? this.zero : this.graph.apply(Op.multiply, first, second);
  }

  private over(numerator: Term, denominator: Term): Term {
    return numerator.value === 0 ? this.zero : this.graph.apply(Op.divide, numerator, denominator);
  }

  private minus(first: Term, second: Term): Term {
    return first.value === 0 ? this.graph.apply(Op.negate, second) : this.graph.apply(Op.subtract, first, second);
  }
}
