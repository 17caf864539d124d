import { decode } from "fast-png";
import { analyze, meshWithFields, verify } from "monomesh";
import { expect, test } from "vitest";
import { Camera, extentOf } from "../../../plugins/report/volume/camera.ts";
import { excerptOf } from "../../../plugins/report/volume/excerpt.ts";
import { Renderer } from "../../../plugins/report/volume/renderer.ts";
import { solidOf } from "../../../plugins/report/volume/solid.ts";
import { buildMesh, joinChunks, NONE } from "../../../src/core.ts";
import { cubeMesh, dentedCube, reportChunks, reportText } from "./support.ts";

const sum = (values) => values.reduce((total, value) => total + value, 0);

function rendered(raw, isShown = () => true) {
  const solid = solidOf(Float64Array.from(raw.coords), Int32Array.from(raw.tetrahedra));
  const camera = Object.assign(new Camera(extentOf(solid.coords)), { width: 60, height: 60 });
  camera.fit();
  const shown = Uint8Array.from({ length: raw.tetrahedra.length / 4 }, (_, cell) => Number(isShown(cell)));
  const renderer = new Renderer(camera, 1);
  renderer.render({ solid, colours: new Int32Array(shown.length).fill(0x80a0c0), shown, selected: NONE }, camera);
  return { solid, camera, renderer };
}

test("a pixel shows the nearest of the tetrahedra that cover it", () => {
  const raw = cubeMesh(3);
  const some = [...Array(162).keys()].filter((cell) => cell % 7 === 0);
  const { solid, camera, renderer } = rendered(raw, (cell) => some.includes(cell));
  const points = camera.project(solid.coords);
  const nearnessOf = (cell, x, y) => {
    const corners = [...solid.tetrahedra.subarray(4 * cell, 4 * cell + 4)].map((at) =>
      points.slice(3 * at, 3 * at + 3),
    );
    const hits = corners.map((_, left) => {
      const face = corners.toSpliced(left, 1);
      const areas = face.map((_, at) => {
        const [p, q] = [face[(at + 1) % 3], face[(at + 2) % 3]];
        return (p[0] - x) * (q[1] - y) - (p[1] - y) * (q[0] - x);
      });
      const weights = areas.map((area) => area / sum(areas));
      return weights.every((weight) => weight > 0) ? sum(weights.map((weight, at) => weight * face[at][2])) : -Infinity;
    });
    return Math.max(...hits);
  };
  let overlaps = 0;
  for (let pixel = 0; pixel < 3600; pixel += 7) {
    const [x, y] = [(pixel % 60) + 0.5, Math.floor(pixel / 60) + 0.5];
    const hits = some.map((cell) => nearnessOf(cell, x, y));
    const nearest = Math.max(...hits);
    expect(renderer.itemAt(x, y)).toBe(nearest === -Infinity ? NONE : some[hits.indexOf(nearest)]);
    if (hits.filter(Number.isFinite).length > 1) overlaps++;
  }
  expect(overlaps).toBeGreaterThan(20);
});

test("a far origin leaves the picture as it is", () => {
  expect(rendered(cubeMesh(4, 2 ** 40)).renderer.image.pixels).toEqual(rendered(cubeMesh(4)).renderer.image.pixels);
});

test("a coarsened surface keeps to its limit, and still encloses the body", () => {
  const { coords, tetrahedra, skin, elements } = excerptOf(buildMesh(cubeMesh(12)), Int32Array.of(5, 900), 500);
  expect(skin.length / 3).toBeLessThanOrEqual(500);
  expect([tetrahedra.length, elements.length]).toEqual([8, 2 + skin.length / 3]);
  let volume = 0;
  for (let at = 0; at < skin.length; at += 3) {
    const [a, b, c] = [...skin.subarray(at, at + 3)].map((vertex) => coords.subarray(3 * vertex));
    volume += sum([0, 1, 2].map((i) => a[i] * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3]))) / 6;
  }
  expect(volume).toBeCloseTo(1, 10);
});

test("the table has each tetrahedron's centroid, volume and solution", async () => {
  const result = await verify({ mesh: cubeMesh(3), boundary: "x + 2 * y + 4 * z" });
  const [head, ...rows] = (await reportText("a.csv", result))
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  expect(head.slice(0, 7)).toEqual(["id", "region", "x", "y", "z", "volume", "violates"]);
  expect(rows.length).toBe(162);
  for (const row of rows) {
    const [, , x, y, z, volume] = row.map(Number);
    expect(volume).toBeCloseTo(1 / 162, 12);
    expect(Number(row.at(-1))).toBeCloseTo(x + 2 * y + 4 * z, 9);
  }
  expect(JSON.parse(await reportText("a.json", result)).mesh).toMatchObject({ dimension: 3, elements: 162 });
});

test("the fields of a volume are its margins, its tensor and its solution", async () => {
  const result = await verify({ ...dentedCube(6), diffusion: { xx: 7, yy: 8, zz: 9, xy: 1, yz: 2, xz: 3 } });
  const fields = Object.fromEntries(meshWithFields(result).fields.map(({ name, values }) => [name, values]));
  expect(sum(fields.dmp_violates)).toBe(result.analysis.violations);
  expect([...fields.dmp_tensor.subarray(0, 9)].map(Math.round)).toEqual([7, 1, 3, 1, 8, 2, 3, 2, 9]);
  expect(fields.dmp_solution.length).toBe(7 ** 3);
});

test("the picture shows violations that lie inside the body, and only if there are any", async () => {
  const orangeIn = async (problem) => {
    const { data, width, height } = decode(joinChunks(await reportChunks("a.png", await analyze(problem))));
    let count = 0;
    // The legend takes the last 200 rows.
    for (let at = 0; at < 3 * width * (height - 200); at += 3) if (data[at] > data[at + 2] + 80) count++;
    return count;
  };
  expect(await orangeIn(dentedCube(6))).toBeGreaterThan(5000);
  expect(await orangeIn({ mesh: cubeMesh(2) })).toBe(0);
});
