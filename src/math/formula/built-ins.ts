import type { FormulaGraph } from "./graph.ts";
import { Op } from "./operations.ts";
import type { Term } from "./term.ts";
import { KEYWORDS } from "./tokens.ts";

export interface BuiltInFunction {
  readonly op: Op;
  /** "many" is two or more, combined from the left. */
  readonly arity: 1 | 2 | 3 | "many";
}

const UNARY = [
  ...(["sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh"] as const),
  ...(["exp", "log", "log10", "sqrt", "abs", "sign", "floor"] as const),
];

export const FUNCTIONS: ReadonlyMap<string, BuiltInFunction> = new Map<string, BuiltInFunction>([
  ...UNARY.map((name: keyof typeof Op): [string, BuiltInFunction] => [name, { op: Op[name], arity: 1 }]),
  ["atan2", { op: Op.atan2, arity: 2 }],
  ["if", { op: Op.select, arity: 3 }],
  ["min", { op: Op.min, arity: "many" }],
  ["max", { op: Op.max, arity: "many" }],
  ["hypot", { op: Op.hypot, arity: "many" }],
]);

export const VARIABLES: ReadonlyMap<string, (graph: FormulaGraph) => Term> = new Map([
  ["x", (graph: FormulaGraph): Term => graph.x],
  ["y", (graph: FormulaGraph): Term => graph.y],
  ["pi", (graph: FormulaGraph): Term => graph.constant(Math.PI)],
  ["deg", (graph: FormulaGraph): Term => graph.constant(Math.PI / 180)],
]);

export function isBuiltIn(name: string): boolean {
  return VARIABLES.has(name) || FUNCTIONS.has(name) || KEYWORDS.has(name.toLowerCase());
}
