import { expect, test } from "vitest";
import { MonomeshError } from "../../../src/base/errors.ts";
import { evaluationOrder, FormulaGraph } from "../../../src/math/formula/graph.ts";
import { parseFormula } from "../../../src/math/formula/parser.ts";
import { Tape } from "../../../src/math/formula/tape.ts";
import { errorOf } from "../../support/problems.ts";
import { seededRandom } from "../../support/random.ts";

function parse(formula, graph = new FormulaGraph(), names = new Map()) {
  return parseFormula(
    formula,
    graph,
    { find: (name) => names.get(name), list: () => names.keys() },
    (reason, offset) => {
      throw new MonomeshError("invalid-formula", reason, { column: offset + 1 });
    },
  );
}

const valueAt = (formula, x, y) => new Tape([parse(formula)]).valueAt(x, y);
const UNARY = "sin cos tan asin acos atan sinh cosh tanh exp log log10 sqrt abs sign floor".split(" ");

test.each([
  ["-x^2", (x) => -(x ** 2)],
  ["2^x^y", (x, y) => 2 ** (x ** y)],
  ["x ** -y * 3", (x, y) => x ** -y * 3],
  ["x^3 + x^4 - y^0.5 + y^1", (x, y) => x ** 3 + x ** 4 - Math.sqrt(y) + y],
  ["1 - x - y / 2 / x", (x, y) => 1 - x - y / 2 / x],
  ["1.e1 + .5E-1 * --x + 0 + 1 * y", (x, y) => 10 + 0.05 * x + y],
  ["SIN(Pi * X) − 30 * deg", (x) => Math.sin(Math.PI * x) - Math.PI / 6],
  ["0.2 < x <= 0.6", (x) => Number(x > 0.2 && x <= 0.6)],
  ["not x > 0.5 or x >= y and y > 0.7", (x, y) => Number(!(x > 0.5) || (x >= y && y > 0.7))],
  ["(x == x) + 2 * (x != y) + 4 * (x == y)", () => 3],
  ["if(x < y, x, -y) + if(1, x, y) + if(0, x, y)", (x, y) => (x < y ? x : -y) + x + y],
  ["min(x, y, 0.5) + max(x, y) + hypot(x, y, 2)", (x, y) => Math.min(x, y, 0.5) + Math.max(x, y) + Math.hypot(x, y, 2)],
  ["atan2(y, x - 0.5)", (x, y) => Math.atan2(y, x - 0.5)],
  ["sin(-atan2(y, -x)) + 3 * cos(-atan2(y, -x))", (x, y) => -(y + 3 * x) / Math.hypot(x, y)],
  ...UNARY.map((name) => [`${name}(x)`, Math[name]]),
])("%s, on the tape and folded", (formula, expected) => {
  const points = Float64Array.from({ length: 38 }, seededRandom(1));
  const out = new Float64Array(19);
  new Tape([parse(formula)]).evaluate(points, 19, out);
  out.forEach((value, at) => {
    const [x, y] = points.subarray(2 * at);
    expect(value).toBeCloseTo(expected(x, y), 11);
    const folded = parse(formula.replace(/\bx\b/gi, `(${x})`).replace(/\by\b/g, `(${y})`));
    expect(folded.value).toBeCloseTo(value, 11);
  });
});

test("shortcuts keep the extreme cases", () => {
  expect(valueAt("hypot(x, y)", 3e200, 4e200) / 5e200).toBeCloseTo(1, 14);
  expect(valueAt("hypot(x, y)", 3e-200, 4e-200) / 5e-200).toBeCloseTo(1, 14);
  expect(valueAt("cos(atan2(y, x))", 0, 0)).toBe(1);
  expect(valueAt("sin(atan2(1 / y, x))", 1, 0)).toBe(1);
});

test("an undefined value shows unless it is guarded", () => {
  expect(valueAt("if(log(x) > 1, 1, 2)", -1, 0)).toBeNaN();
  expect(valueAt("if(x > 0, log(x), 2)", -1, 0)).toBe(2);
  expect(valueAt("x > 0 and log(x) > 1", -1, 0)).toBe(0);
  expect(valueAt("x < 0 or log(x) > 1", -1, 0)).toBe(1);
});

test("shared terms are computed once", () => {
  expect(evaluationOrder([parse("sin(x + y) / sin(y + x)")])).toHaveLength(5);
  const graph = new FormulaGraph();
  const names = new Map([["a", graph.x]]);
  for (let level = 0; level < 20_000; level++) names.set("a", parse("(a + a) / 2", graph, names));
  expect(new Tape([names.get("a")]).valueAt(0.3, 0)).toBe(0.3);
  expect(valueAt(Array(20_000).fill("x").join("+"), 1, 0)).toBe(20_000);
});

test.each([
  ["1 + sqr(x)", 5, 'Did you mean "sqrt"?'],
  ["2 * pii", 5, 'Did you mean "pi"?'],
  ["ln(x)", 1, "log(a)"],
  ["2x", 2, "expected an operator"],
  ["x(1)", 1, "not a function"],
  ["sin + 1", 1, "is a function"],
  ["1 + ", 4, "the formula ends"],
  ["2 * (x + 1", 5, "never closed"],
  ["x)", 2, "closes nothing"],
  ["0,5", 2, "Decimals"],
  ["x && y", 3, '"and"'],
  ["atan2(x)", 1, "2 arguments, not 1"],
  ["min()", 1, "2 or more"],
  ["1e999", 1, "too large"],
  [" ", 1, "empty"],
  ["constructor", 1, "unknown name"],
  ["__proto__(x)", 1, "unknown function"],
])("%j is refused at column %i", (formula, column, words) => {
  const error = errorOf(() => parse(formula));
  expect(error.reason).toContain(words);
  expect(error.place.column).toBe(column);
});

test("length and depth are limited", () => {
  for (const opening of ["(", "-", "2^", "not ", "sin("]) {
    expect(errorOf(() => parse(`${opening.repeat(20_000)}x`)).reason).toContain("nested 200");
  }
  expect(errorOf(() => parse("1".repeat(100_001))).reason).toContain("characters at most");
});

test("random token strings either run or raise a typed error", () => {
  const random = seededRandom(2);
  const words = "x y 1 0 - + * ^ ( ) , < not and if( sin( min( atan2( e .".split(" ");
  let accepted = 0;
  for (let trial = 0; trial < 5000; trial++) {
    const formula = Array.from({ length: 1 + (trial % 7) }, () => words[Math.floor(random() * words.length)]).join(" ");
    try {
      valueAt(formula, 0.3, 0.4);
      accepted++;
    } catch (error) {
      expect(error, formula).toBeInstanceOf(MonomeshError);
    }
  }
  expect(accepted).toBeGreaterThan(100);
});
