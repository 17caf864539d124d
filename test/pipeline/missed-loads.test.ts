import { run } from "monomesh";
import { describe, expect, test } from "vitest";
import { gridMesh } from "../../src/mesh/build/grids.ts";
import { warnOfMissedLoads } from "../../src/pipeline/missed-loads.ts";
import { bindModel } from "../../src/problem/binding/bind.ts";

const mesh = gridMesh("mesh45", 10, [0, 0, 1, 1]);
const distance = "hypot(x - 0.512, y - 0.537)";
const well = `if(${distance} < 1e-3, 1 / (pi * 1e-6), 0)`;

function warningsOf(data) {
  const warnings = [];
  const problem = { data, locate: () => ({}) };
  warnOfMissedLoads({ warn: (warning) => warnings.push(warning) }, problem, mesh, bindModel(problem, mesh));
  return warnings;
}

describe("a narrow load", () => {
  test.each([
    ["a well", { source: well }, "source"],
    ["a sink", { source: `-${well}` }, "source"],
    ["a bell that underflows", { source: `exp(-(${distance} / 1e-4)^2) / (pi * 1e-8)` }, "source"],
    ["a bell whose tail is sampled", { source: `exp(-(${distance} / 2e-3)^2) / (pi * 4e-6)` }, "source"],
    ["a well in a background", { source: `20 + 5 * sin(9 * x) + ${well}` }, "source"],
    ["a source by regions", { source: { regions: { default: well } } }, "source.regions.default"],
    ["an inlet", { boundary: { left: { flux: "if(abs(y - 0.537) < 1e-3, 500, 0)" } } }, "boundary.left.flux"],
  ])("%s of total 1 is found, with its place and amount", (_, problem, key) => {
    const [warning, ...others] = warningsOf(problem);
    expect([warning.split(":")[0], others]).toEqual([key, []]);
    const [, y, total] = warning.match(/near \(.*?, (.*?)\).*every sample misses.*total of (\S+)/);
    expect(Math.abs(y - 0.537)).toBeLessThan(1e-3);
    expect(Number(total)).toBeGreaterThan(0.7);
    expect(Number(total)).toBeLessThanOrEqual(1);
  });

  test("a thin line is found", () => {
    expect(warningsOf({ source: "if(abs(x - 0.5123) < 1e-5, 1, 0)" })).toEqual([expect.stringMatching(/misses/)]);
  });

  test("a well that one sample hits is found to count for too much", () => {
    const source = "if(hypot(x - 0.5 - 0.2 / 3, y - 0.5 - 0.1 / 3) < 1e-3, 1 / (pi * 1e-6), 0)";
    // The centroid has 9/40 of the element's area of 0.005.
    expect(warningsOf({ source })).toEqual([expect.stringMatching(/hits it.* about 1(\.1)? for 360\./)]);
  });

  test.each(["p1", "wg"])("the advised size gives %s the well's true drawdown", async (scheme) => {
    const source = "if(hypot(x, y) < 1e-3, 1 / (pi * 1e-6), 0)";
    const problem = { domain: { rectangle: [-1, -1, 1.001, 1.002] }, scheme, source };
    const [, size] = (await run({ ...problem, elements: 300 })).warnings[0].match(/"size: (.*)"/);
    const { warnings, solution } = await run({ ...problem, size });
    // The square's conformal radius is 1.0787.
    const exact = (Math.log(1.0787 / 1e-3) + 0.5) / (2 * Math.PI);
    expect(warnings).toEqual([]);
    expect(Math.abs(Math.max(...solution[0].values) / exact - 1)).toBeLessThan(0.05);
  });
});

test.each([
  "x - x",
  "sin(x)^2 + cos(x)^2 - 1",
  "abs(x) - x",
  "if(x > 1, 1, 0)",
  "if(x >= 1, 1, 0)",
  "if(hypot(x - 3, y) < 1, 1, 0)",
  "max(0, x * x - x)",
  "if(x + 0.3 * y < 0.503, 1, 0)",
  `if(${distance} < 0.15, 1, 0)`,
  `exp(-(${distance} / 0.05)^2)`,
  "sin(20 * x) * cos(17 * y)",
  "log(hypot(x - 0.5, y - 0.5))",
  "exp(20 * x)",
])("%s gives no warning, as a source or as a flux", (formula) => {
  expect(warningsOf({ source: formula })).toEqual([]);
  expect(warningsOf({ boundary: { bottom: { flux: formula } } })).toEqual([]);
});
