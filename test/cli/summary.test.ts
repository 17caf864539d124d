import { analyze, verify } from "monomesh";
import { expect, test } from "vitest";
import { WEAK_GALERKIN } from "../../plugins/schemes/weak-galerkin/index.ts";
import { percent } from "../../src/base/numbers.ts";
import { ProgressLine } from "../../src/cli/terminal/progress.ts";
import { summarise } from "../../src/cli/terminal/summary.ts";
import { printable } from "../../src/cli/terminal/terminal.ts";

const GRID = { domain: { rectangle: [0, 0, 1, 1] }, mesh: { grid: "mesh45", cells: 4 } };

/** The summary with its line breaks undone. */
function summaryOf(result) {
  const condition = WEAK_GALERKIN.conditions.find(({ id }) => id === result.analysis.condition);
  return summarise(result, { scheme: WEAK_GALERKIN, condition, written: [] }).replace(/\s+/g, " ");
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
  expect(text).toMatch(/element \d+ at \(.*undershoots by .* at \(.*FAIL: "exact" is violated on 32 of 32 elements/);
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
