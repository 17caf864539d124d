import { expect, test } from "vitest";
import { CompiledTerms } from "../../../src/math/formula/compiled.ts";
import { FormulaGraph } from "../../../src/math/formula/graph.ts";
import { compute, Op } from "../../../src/math/formula/operations.ts";
import { Tape } from "../../../src/math/formula/tape.ts";

const VALUES = [0, -0, 1, -1, 0.3, -2.5, 700, 5e-324, 1e-200, -1e200, Infinity, -Infinity, Number.NaN];
const POINTS = VALUES.flatMap((x) => VALUES.map((y) => [x, y]));
const OPERANDS = {
  2: "add subtract multiply divide power hypot atan2 min max less lessOrEqual equal and or".split(" "),
  3: ["directionSin", "directionCos", "select"],
};

function byDefinition({ op, operands, value }, x, y) {
  if (op === Op.x || op === Op.y) return op === Op.x ? x : y;
  const [a, b = a, c = a] = operands.map((operand) => byDefinition(operand, x, y));
  return value ?? compute(op, a, b, c);
}

test.each(Object.keys(Op).filter((name) => Op[name] > Op.external))("%s compiles to the same bits", (name) => {
  const graph = new FormulaGraph();
  const count = OPERANDS[3].includes(name) ? 3 : OPERANDS[2].includes(name) ? 2 : 1;
  const length = graph.apply(Op.hypot, graph.x, graph.y);
  const term = graph.apply(Op[name], ...[graph.x, graph.y, length].slice(0, count));
  const out = new Float64Array(2 * POINTS.length);
  CompiledTerms.of([graph.y, term]).evaluate(Float64Array.from(POINTS.flat()), POINTS.length, out);
  expect([...out]).toEqual(POINTS.flatMap(([x, y]) => [y, byDefinition(term, x, y)]));
});

test.each([300, 5000])("a tape of %i steps gives the same values however often it has been used", (steps) => {
  const graph = new FormulaGraph();
  let [term, expected] = [graph.x, 0.3];
  for (let step = 0; step < steps; step += 2) {
    term = graph.apply(Op.sin, graph.apply(Op.add, term, graph.y));
    expected = Math.sin(expected + 0.001);
  }
  const tape = new Tape([term]);
  expect(new Set(Array.from({ length: 2500 }, () => tape.valueAt(0.3, 0.001)))).toEqual(new Set([expected]));
});

test("a JavaScript function is still called after much use", () => {
  let calls = 0;
  const tape = new Tape([new FormulaGraph().external(() => ++calls)]);
  expect(Array.from({ length: 2500 }, () => tape.valueAt(0, 0)).at(-1)).toBe(2500);
});
