import { expect, test } from "vitest";
import { readAsMesh, savedOtherwise } from "../../support/formats.ts";
import { areasByName, lengthsByName } from "../../support/meshes.ts";

const NODES = `# A plate in two parts, with a hole, a dangling segment and a loose vertex.
13 2 1 1
0 0 0 0.5 0
1 8 0 0.5 0
2 8 4 0.5 0
3 0 4 0.5 0  # a corner
4 4 0 0.5 0
5 4 4 0.5 0
6 1 1 0.5 0
7 2 1 0.5 0
8 2 2 0.5 0
9 1 2 0.5 0
10 5 1 0.5 0
11 7 1 0.5 0
12 6 3 0.5 9
`;
const REST = `10 1
0 0 1 5
1 1 2 0
2 2 3
3 3 0 0
4 4 5 0

5 6 7 2
6 7 8 2
7 8 9 2
8 9 6 2
9 10 11 7
1
0 1.5 1.5
2
0 3 3 10 -1
1 6 2 2.5
`;
const SQUARE = "4 2 0 0\n1 0 0\n2 2 0\n3 2 2\n4 0 2\n";
const SIDES = "1 1 2\n2 2 3\n3 3 4\n4 4 1\n";

test("markers, holes, regions, dangling segments and loose vertices are kept", async () => {
  const { mesh, warnings } = await readAsMesh(NODES + REST);
  expect(areasByName(mesh)).toEqual({ 10: 15, 2.5: 16 });
  expect(lengthsByName(mesh)).toEqual({ 1: 16, 2: 4, 5: 8, 7: 2, default: 4 });
  expect(Array.from(mesh.points.labelOf, (label) => mesh.points.labels[label])).toEqual([[{ tag: 9 }]]);
  expect(mesh.coords.length / 2).toBe(13);
  expect(warnings).toEqual([]);
});

test("a companion file and other ways of saving give the same", async () => {
  const clean = await readAsMesh(NODES + REST);
  expect(await readAsMesh(`0 2 0 1\n${REST}`, { "input.node": NODES })).toEqual(clean);
  for (const variant of savedOtherwise(NODES + REST)) expect(await readAsMesh(variant)).toEqual(clean);
});

test("segments may cross, and a hole may reach the boundary", async () => {
  const { mesh, warnings } = await readAsMesh(
    `${SQUARE}6 0\n${SIDES}5 1 3\n6 2 4\n2\n1 1 0.5\n2 9 9\n1\n1 1 1.5 3 0.1\n`,
  );
  expect(areasByName(mesh)).toEqual({ 3: 1, default: 2 });
  expect(warnings.join()).toMatch(/maximum areas.*\(9, 9\) is not enclosed.*segments outside the domain \(1 of 6\)/);
});

test.each([
  [`${SQUARE}4 0\n1 1 2\n2 2 3\n3 3 4\n4 4 0\n0\n`, /line 10: segment 4 uses vertex 0/],
  [`${SQUARE}3 0\n1 1 2\n2 2 3\n3 3 4\n0\n`, /domain is empty/],
  [`${SQUARE}4 0\n${SIDES}1\n1 1 0\n`, /\(1, 0\) lies on a segment/],
  [`${SQUARE}3 0\n${SIDES}0\n`, /line 10/],
  [SQUARE.replace("2 2 0", "2 2.0000"), /line 3: expected a y coordinate/],
  [SQUARE, /\.node file/],
  [`0 2 0 0\n${REST}`, /none is beside it/],
  ["99999999999 2 0 0\n", /over the limit/],
])("a faulty file is refused: %#", async (text, message) => {
  await expect(readAsMesh(text)).rejects.toThrow(message);
});
