import { csvParse } from "d3-dsv";
import { analyze, verify } from "monomesh";
import { expect, test } from "vitest";
import { grid, reportChunks, reportText } from "./support.ts";

const triangle = (name) => ({
  coords: [0, 0, 6, 0, 3, 1],
  triangles: [0, 1, 2],
  elementIds: [70],
  regions: { labels: [[{ tag: 1, name }]], labelOf: [0] },
});

test("a row has the user's id, the centroid, the area and every margin", async () => {
  const result = await analyze({ mesh: triangle("clay") });
  const [row] = csvParse(await reportText("a.csv", result));
  expect(row).toMatchObject({ id: "70", region: "clay", x: "3", y: String(1 / 3), area: "3", violates: "1" });
  expect(Number(row["margin-nonobtuse"])).toBeCloseTo(-0.8, 12);
  for (const [id, [margin]] of Object.entries(result.margins)) expect(Number(row[`margin-${id}`])).toBe(margin);
});

test.each([
  ["=1+1", "'=1+1"],
  [" @SUM(A1)", "' @SUM(A1)"],
  ["-2+3", "'-2+3"],
  ["-2", "-2"],
  ['a,"b"\r\n=c', 'a,"b"\r\n=c'],
  ["<script>", "<script>"],
])("the region %j stays text", async (name, cell) => {
  const rows = csvParse(await reportText("a.csv", await analyze({ mesh: triangle(name) })));
  expect(rows.map(({ region, area }) => [region, area])).toEqual([[cell, "3"]]);
});

test.each(["wg", "p1"])("a linear solution by %s has its value at each centroid", async (scheme) => {
  const rows = csvParse(await reportText("a.csv", await verify({ ...grid(3), scheme, boundary: "x + 2 * y" })));
  expect(rows).toHaveLength(18);
  for (const { x, y, solution } of rows) expect(Number(solution)).toBeCloseTo(Number(x) + 2 * Number(y), 9);
});

test("a long table comes in chunks", async () => {
  const chunks = await reportChunks("a.csv", await analyze(grid(33)));
  expect(chunks.length).toBeGreaterThan(2);
  expect(csvParse(Buffer.concat(chunks).toString()).map(({ id }) => Number(id))).toEqual(
    Array.from({ length: 2178 }, (_, index) => index + 1),
  );
});
