import { expect, test } from "vitest";
import { buildMesh } from "../../src/mesh/build/build.ts";
import { findCrack, traceOutline } from "../../src/triangulate/trace.ts";
import { triangulateOutline } from "../../src/triangulate/triangulate.ts";
import { workspace } from "../support/cli.ts";
import { readAsMesh } from "../support/formats.ts";
import { areasByName, expectSameDomain, expectValidMesh } from "../support/meshes.ts";
import { seededRandom } from "../support/random.ts";

test("random triangles of a grid, with their holes, islands and pinches, are traced exactly", () => {
  const random = seededRandom(5);
  const side = 7;
  const coords = Array.from({ length: side * side }, (_, at) => [at % side, Math.floor(at / side)]).flat();
  for (let trial = 0; trial < 60; trial++) {
    const kept: number[][] = [];
    for (let at = 0; at < side * (side - 1); at++) {
      if (at % side === side - 1) continue;
      if (random() < 0.8) kept.push([at, at + 1, at + side]);
      if (random() < 0.8) kept.push([at + 1, at + side + 1, at + side]);
    }
    const regions = {
      labels: [[{ tag: 1 }], [{ tag: 2 }], []],
      labelOf: kept.map(() => Math.floor(3 * random() ** 3)),
    };
    const mesh = buildMesh({ coords, triangles: kept.flat(), regions });
    const again = triangulateOutline(traceOutline(mesh));
    expectValidMesh(again);
    expect(areasByName(again)).toEqual(areasByName(mesh));
    expectSameDomain(again, { ...mesh, lines: again.lines });
    expect(findCrack(mesh)).toBeUndefined();
  }
});

test("a crack is found", () => {
  const mesh = buildMesh({ coords: [0, 0, 1, 0, 0, 1, 1, 0, 0, -1], triangles: [0, 1, 2, 0, 4, 3] });
  expect(findCrack(mesh)).toBe("(1, 0)");
});

test("holes, regions and lines are added to a domain that is a mesh", async () => {
  const { monomesh, read } = workspace({
    "plate.msh": "4 2 1\n0 0 1\n4 0 1\n4 4 0\n0 4 0\n1 2 3 5\n1 3 4 6\n1 2 1\n",
    "problem.yaml": `domain:
  file: plate.msh
  holes: [[[2, 0.5], [3, 0.5], [3, 1.5], [2, 1.5]]]
  regions: { lens: [[0, 3], [1, 3], [1, 4], [0, 4]] }
  lines: [[[7, 7], [8, 8]]]
diffusion: 1
elements: 100
`,
  });
  const { stderr } = await monomesh("generate", "problem.yaml", "--out", "out.msh");
  expect(stderr).toContain("lies outside the domain and is left out");
  const areas = areasByName((await readAsMesh(read("out.msh"))).mesh);
  expect(areas).toEqual({ 5: expect.closeTo(7, 9), 6: expect.closeTo(7, 9), lens: expect.closeTo(1, 9) });
});
