import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { gridMesh } from "../../src/mesh/build/grids.ts";
import { labelName } from "../../src/mesh/mesh.ts";
import { bindModel } from "../../src/problem/binding/bind.ts";
import { buildOutline } from "../../src/problem/domain.ts";
import { checkProblem, parseProblem } from "../../src/problem/file/load.ts";
import { triangulateOutline } from "../../src/triangulate/triangulate.ts";
import { errorOf } from "../support/problems.ts";

const triangle = (x) => [
  [x, 1],
  [x + 1, 1],
  [x, 2],
];
const names = (paths) => paths.flatMap((path) => path.labels.map(labelName));
const FIRST = buildOutline(
  checkProblem({
    domain: {
      rectangle: [0, 0, 9, 3],
      holes: [triangle(1)],
      regions: { clay: triangle(3) },
      lines: [triangle(5)],
      points: [[8, 1]],
    },
  }),
);

test("a rectangle's parts get their names and distinct tags", () => {
  const [{ shell, holes }] = FIRST.polygons;
  expect([...shell.coords]).toEqual([0, 0, 9, 0, 9, 3, 0, 3]);
  expect(names([shell, ...holes, ...FIRST.lines])).toEqual([
    "bottom+outer",
    "right+outer",
    "top+outer",
    "left+outer",
    "hole-1",
    "line-1",
  ]);
  expect([holes[0].labels[0], FIRST.lines[0].labels[0], FIRST.regions[0].label].map(([{ tag }]) => tag)).toEqual([
    6, 7, 8,
  ]);
  expect([holes[0].closed, FIRST.lines[0].closed]).toEqual([true, false]);
});

test("additions to an outline from a file avoid its tags and names", () => {
  const domain = {
    file: "a.msh",
    holes: [triangle(7)],
    regions: { clay: triangle(4), sand: triangle(5) },
    points: [[8, 2]],
  };
  const outline = buildOutline(checkProblem({ domain }), FIRST);
  expect(outline.polygons[0].holes[1].labels).toEqual([[{ tag: 9, name: "hole-2" }]]);
  expect(outline.regions.map(({ label }) => label[0].tag)).toEqual([8, 8, 10]);
  expect([...outline.points]).toEqual([8, 1, 8, 2]);
});

test("numbered regions keep the order of the file", () => {
  const shape = JSON.stringify(triangle(0));
  const outline = buildOutline(
    parseProblem(`domain: {polygon: ${shape}, regions: {2: ${shape}, 1: ${shape}}}`, "p.yaml"),
  );
  expect(outline.regions.map(({ label }) => labelName(label))).toEqual(["2", "1"]);
  expect(names([outline.polygons[0].shell])).toEqual(["outer"]);
});

test("a hole beside the domain is refused", () => {
  const problem = checkProblem({ domain: { polygon: triangle(0), holes: [triangle(5)] } });
  expect(errorOf(() => buildOutline(problem)).reason).toContain("holes[0] lies outside");
});

test("the manual's examples bind to a mesh of their domain", () => {
  const manual = readFileSync(new URL("../../docs/problem-file.md", import.meta.url), "utf8");
  const examples = [...manual.matchAll(/```yaml\n(.*?)```/gs)];
  expect(examples).toHaveLength(6);
  for (const [, text] of examples) {
    const problem = parseProblem(text, "example.yaml");
    const { mesh: grid, domain } = problem.data;
    const mesh = grid ? gridMesh(grid.grid, grid.cells, domain.rectangle) : triangulateOutline(buildOutline(problem));
    const value = new Float64Array(3);
    for (const tensor of bindModel(problem, mesh).diffusion) {
      tensor.sample(mesh.coords, 1, value);
      expect(value[0] * value[2]).toBeGreaterThan(value[1] ** 2);
    }
  }
});
