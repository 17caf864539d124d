import { describePoint, type ErrorCode, MonomeshError } from "../base/errors.ts";
import type { ScalarField } from "../field/fields.ts";
import { isBuiltIn } from "../math/formula/built-ins.ts";
import { callsJavaScript, FormulaGraph } from "../math/formula/graph.ts";
import { type Names, parseFormula } from "../math/formula/parser.ts";
import { Tape } from "../math/formula/tape.ts";
import type { Term } from "../math/formula/term.ts";
import { isName } from "../math/formula/tokens.ts";
import { describePath } from "./key-path.ts";
import type { CheckedProblem, Formula, KeyPath } from "./problem.ts";

/** A field that can be bounded by intervals, with the place of its formula in the problem. */
export type VaryingFormula = ScalarField & { readonly term: Term; readonly path: KeyPath };

/** Neither a constant nor anything that calls a JavaScript function. */
export function isVaryingFormula(field: ScalarField | undefined): field is VaryingFormula {
  return field !== undefined && "term" in field;
}

export type Requirement = "finite" | "positive" | "non-negative";

/** A value must lie above these. */
export const LOWER_BOUNDS: Readonly<Record<Requirement, number>> = {
  finite: -Infinity,
  positive: 0,
  "non-negative": -Number.MIN_VALUE,
};

/** Compiles a problem's formulas, with the names of its `let`. */
export class Scope implements Names {
  readonly graph: FormulaGraph;
  /** That of the mesh. Until it is read, whatever suits either dimension passes. */
  readonly dimension: 2 | 3 | undefined;
  /** The names that some formula has used so far. */
  readonly used = new Set<string>();
  private readonly problem: CheckedProblem;
  private readonly defined = new Map<string, Term>();

  constructor(problem: CheckedProblem, dimension?: 2 | 3) {
    this.problem = problem;
    this.dimension = dimension;
    this.graph = new FormulaGraph(dimension ?? 3);
    for (const [name, formula] of Object.entries(problem.data.let ?? {})) {
      const path = ["let", name];
      if (!isName(name))
        this.reject("invalid-problem", path, "a name has only letters, digits and _, and no digit first.");
      if (isBuiltIn(name) || (name === "z" && dimension === 3))
        this.reject("invalid-problem", path, `"${name}" is built in. Choose another name.`);
      this.defined.set(name, this.term(formula, path));
    }
  }

  find(name: string, reject: (reason: string) => never): Term | undefined {
    this.used.add(name);
    if (!this.defined.has(name) && Object.hasOwn(this.problem.data.let ?? {}, name)) {
      reject(`"${name}" is not defined yet: a formula in let may use only the names above it.`);
    }
    return this.defined.get(name) ?? (name.toLowerCase() === "z" ? this.graph.axes.at(2) : undefined);
  }

  list(): Iterable<string> {
    return this.dimension === 3 ? [...this.defined.keys(), "z"] : this.defined.keys();
  }

  term(formula: Formula, path: KeyPath): Term {
    if (typeof formula === "number") return this.graph.constant(formula);
    if (typeof formula === "function") return this.graph.external(formula);
    const reject = (reason: string, offset: number): never => this.reject("invalid-formula", path, reason, offset);
    return parseFormula(formula, this.graph, this, reject);
  }

  /** A field that raises an error wherever its value is not as required; a constant one raises it at once. */
  scalar(formula: Formula, path: KeyPath, required: Requirement = "finite"): ScalarField {
    const term = this.term(formula, path);
    const lowerBound = LOWER_BOUNDS[required];
    const rejectValue = (value: number, where: string): never =>
      this.reject("invalid-formula", path, `the value is ${value} ${where}, but must be a ${required} number.`);
    const constant = term.value;
    if (constant !== undefined) {
      if (!(constant > lowerBound && constant < Infinity)) rejectValue(constant, "everywhere");
      return (): number => constant;
    }
    const tape = new Tape([term]);
    const field = (x: number, y: number, _region: number, z?: number): number => {
      const value = tape.valueAt(x, y, z);
      if (value > lowerBound && value < Infinity) return value;
      return rejectValue(value, `at ${z === undefined ? describePoint(x, y) : describePoint(x, y, z)}`);
    };
    return callsJavaScript([term]) ? field : Object.assign(field, { term, path });
  }

  reject(code: ErrorCode, path: KeyPath, reason: string, offset?: number): never {
    throw new MonomeshError(code, `${describePath(path)}: ${reason}`, this.problem.locate(path, offset));
  }
}
