import { analyze } from "monomesh";
import { expect, test } from "vitest";
import { workspace } from "../support/cli.ts";

const GRID = { domain: { rectangle: [0, 0, 1, 1] }, mesh: { grid: "mesh45", cells: 2 } };

test.each([
  [
    "wg",
    { xx: 2, xy: 1, yy: 2 },
    [expect.stringContaining("Crouzeix-Raviart"), expect.stringContaining("mixed-hybrid")],
  ],
  ["wg", "1 + x", []],
  ["p1", 1, []],
])("what the verdict of %s also covers under %j", async (scheme, diffusion, expected) => {
  expect((await analyze({ ...GRID, scheme, diffusion })).toJSON().alsoCovers).toEqual(expected);
});

test("the summary names those methods only under a constant tensor", async () => {
  const { monomesh } = workspace({ "grid.json": JSON.stringify(GRID) });
  const [constant, varying] = await Promise.all(
    ["2", "2+x"].map((k) => monomesh("analyze", "grid.json", "--diffusion", k)),
  );
  expect(constant.stdout).toMatch(/PASS.*also\s+covers\s+Crouzeix-Raviart/s);
  expect(varying.stdout).toMatch(/PASS|FAIL/);
  expect(varying.stdout).not.toContain("Crouzeix");
});

test.each([
  ["p1", "general", /"general" belongs to the scheme "wg".*--condition delaunay, or --scheme wg/],
  ["wg", "Delaunay", /"Delaunay" belongs to the scheme "p1".*--condition exact, or --scheme p1/],
  ["p1", "delauney", /unknown condition.*Did you mean "delaunay"/],
])("under %s, the condition %s is refused with a way out", async (scheme, condition, message) => {
  await expect(analyze({ ...GRID, condition }, { overrides: { scheme } })).rejects.toThrow(message);
});
