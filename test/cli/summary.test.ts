import { analyze, verify } from "monomesh";
import { expect, test } from "vitest";
import { WEAK_GALERKIN } from "../../plugins/schemes/weak-galerkin/index.ts";
import { percent } from "../../src/base/numbers.ts";
import { ProgressLine } from "../../src/cli/terminal/progress.ts";
import { summarise } from "../../src/cli/terminal/summary.ts";
import { printable } from "../../src/cli/terminal/terminal.ts";
import { workspace } from "../support/cli.ts";

const GRID = { domain: { rectangle: [0, 0, 1, 1] }, mesh: { grid: "mesh45", cells: 4 } };

/** The summary with its line breaks undone. */
function summaryOf(result) {
  const condition = WEAK_GALERKIN.conditions.find(({ id }) => id === result.analysis.condition);
  return summarise(result, { scheme: WEAK_GALERKIN, condition, written: [], verbose: true }).replace(/\s+/g, " ");
}

test("a nonobtuse pass under a varying tensor claims no proof", async () => {
  const text = summaryOf(await analyze({ ...GRID, diffusion: "1 + x", condition: "nonobtuse" }));
  expect(text).toContain("The tensor varies within elements.");
  expect(text).toContain("If it varies, this proves nothing");
  expect(text).not.toContain("are estimates");
});

test("margins from a JavaScript function are called estimates", async () => {
  expect(summaryOf(await analyze({ ...GRID, diffusion: (x) => 1 + x }))).toContain("are estimates");
});

test("a failure names elements and places, and no theorem", async () => {
  const diffusion = { k1: 100, k2: 1, angle: "-45 * deg" };
  const text = summaryOf(await verify({ ...GRID, diffusion, boundary: { left: 1, default: 0 } }));
  expect(text).toMatch(/^FAIL: "exact" is violated on 32 of 32 elements.*undershoots by .* at \(.*element \d+ at \(/);
  expect(text).not.toContain("Huang");
});

test("a failure of a stricter condition says that the default one holds", async () => {
  const text = summaryOf(await analyze({ ...GRID, condition: "full-system" }));
  expect(text).toMatch(/FAIL: "full-system" .* However, "exact" holds on every element/);
});

test("a source of both signs is not called a verified bound", async () => {
  const text = summaryOf(await verify({ ...GRID, source: "x - 0.5" }));
  expect(text).toContain("no bound applies");
  expect(text).not.toContain("stayed within bounds");
});

const SLANTED = { ...GRID, diffusion: { k1: 100, k2: 1, angle: "-45 * deg" } };
const HEATED = { ...GRID, diffusion: { xx: 2, xy: 1, yy: 2 }, scheme: "p1" };

test("a pass takes a dozen lines, with no figure of another condition but the paper's", async () => {
  const { monomesh } = workspace({ "p.json": JSON.stringify({ ...GRID, diffusion: "1 + x" }) });
  const { stdout } = await monomesh("run", "p.json");
  expect(stdout.trimEnd().split("\n").length).toBeLessThanOrEqual(13);
  expect(stdout).toMatch(/"general" conditions: not met on \d+ elements \(.*%\), and not needed for a pass/);
  expect(stdout).toContain("steady diffusion alone");
  expect(stdout).not.toMatch(/full-system|margin|Next/);
});

test.for([
  [SLANTED, ["verify", "--diffusion", "k1 = 9, k2=1, angle=-45*deg", "--report", "r.json"], "repair"],
  [SLANTED, ["analyze", "--condition", "full-system"], "--condition exact"],
  [SLANTED, ["repair", "--time-limit", "0"], "repair"],
  [HEATED, ["analyze", "--time-step", "1e-5"], "--time-step"],
  [{ ...HEATED, mass: "lumped", time: { step: 1, theta: 0.5 } }, ["analyze"], "--time-step"],
])("the command that follows failure %# passes", async ([problem, [command, ...flags], expected]) => {
  const { monomesh } = workspace({ "my grid.json": JSON.stringify(problem) });
  const { status, stdout } = await monomesh(command, "my grid.json", ...flags);
  expect(status).toBe(1);
  const [, line] = /\nNext\n.*\n +monomesh (.*)/.exec(stdout);
  expect(line).toContain(expected);
  const words = line.match(/'[^']*'|\S+/g).map((word) => word.replaceAll("'", ""));
  expect(await monomesh(...words), line).toMatchObject({ status: 0 });
});

test("the result records the tensor as it was given, with the names that it needs", async () => {
  const problem = { ...GRID, let: { base: 2, unused: 3, ratio: "5 * base" }, diffusion: { k1: "ratio", k2: () => 1 } };
  expect((await analyze(problem, { overrides: { set: ["base=4"] } })).toJSON().input).toEqual({
    diffusion: { k1: "ratio", k2: "(function)" },
    let: { base: "4", ratio: "5 * base" },
  });
  expect((await analyze(problem, { overrides: { diffusion: "5,2,1" } })).input).toEqual({ diffusion: "5,2,1" });
});

test("the mixed-hybrid unknowns of a volume are on faces", async () => {
  const mesh = { coords: [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1], tetrahedra: [0, 1, 2, 3] };
  const text = summaryOf(await analyze({ mesh, scheme: "wg" }));
  expect(text).toContain("the face unknowns");
  expect(text).not.toContain("edge unknowns");
});

test("a share is never rounded to none or all", () => {
  expect([0, 1e-6, 0.1234, 1 - 1e-6, 1].map(percent)).toEqual(["0%", "<0.1%", "12.3%", ">99.9%", "100%"]);
});

test("control characters in names do not reach the terminal", () => {
  expect(printable("clay\x1b[2J\nsand")).toBe("clay\uFFFD[2J\nsand");
});

test.each([true, false])("progress shows on a terminal only (terminal: %s)", (isTTY) => {
  const written = [];
  const line = new ProgressLine({ isTTY, write: (text) => written.push(text) });
  line.show({ phase: "repair", elements: 2048, violations: 1 });
  line.clear();
  expect(written).toEqual(isTTY ? [expect.stringContaining("repair: 2,048 elements, 1 violation "), "\r\x1b[K"] : []);
});
