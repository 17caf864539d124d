import { crc32, inflateSync } from "node:zlib";
import { analyze, repair, verify } from "monomesh";
import { expect, test } from "vitest";
import { marginColour, PAPER, SOLUTION_RAMP } from "../../../plugins/report/colours.ts";
import { encodePng } from "../../../plugins/report/encode-png.ts";
import { Frame } from "../../../plugins/report/picture/frame.ts";
import { letter } from "../../../plugins/report/picture/lettering.ts";
import { VECTOR_LIMIT } from "../../../plugins/report/picture/svg-surface.ts";
import { Raster } from "../../../plugins/report/raster.ts";
import { grid, reportChunks, reportText } from "./support.ts";

function decodePng(bytes) {
  const file = Buffer.from(bytes);
  expect(file.toString("latin1", 0, 8)).toBe("\x89PNG\r\n\x1a\n");
  const chunks = {};
  for (let at = 8; at < file.length; at += 12 + file.readUInt32BE(at)) {
    const end = at + 8 + file.readUInt32BE(at);
    expect(file.readUInt32BE(end)).toBe(crc32(file.subarray(at + 4, end)));
    chunks[file.toString("latin1", at + 4, at + 8)] = file.subarray(at + 8, end);
  }
  const [width, height] = [chunks.IHDR.readUInt32BE(0), chunks.IHDR.readUInt32BE(4)];
  expect(Math.round(chunks.pHYs.readUInt32BE(0) * 0.0254)).toBe(300);
  const rows = inflateSync(chunks.IDAT);
  expect(rows.length).toBe(height * (1 + 3 * width));
  return { width, height, at: (x, y) => rows.readUIntBE(y * (1 + 3 * width) + 1 + 3 * x, 3) };
}

const lightness = (colour) => 0.2126 * (colour >> 16) + 0.7152 * ((colour >> 8) & 255) + 0.0722 * (colour & 255);
const textsOf = (svg) => [...svg.matchAll(/<text[^>]*>([^<]*)</g)].map((match) => match[1]);

test("lightness alone tells a violation from a pass, and orders the solution", () => {
  const passing = [-1e-9, 0, 0.5, 1, Infinity].map((margin) => lightness(marginColour(margin, 1e-9)));
  const violating = [-2e-9, -0.5, -1, -Infinity, Number.NaN].map((margin) => lightness(marginColour(margin, 1e-9)));
  expect(Math.min(...passing) - Math.max(...violating)).toBeGreaterThan(40);
  expect(SOLUTION_RAMP.toSorted((a, b) => lightness(a) - lightness(b))).toEqual(SOLUTION_RAMP);
});

test("two triangles share out the pixels of their rectangle, and what is outside is clipped", () => {
  const [upper, lower] = [new Raster(9, 7), new Raster(9, 7)];
  upper.fillTriangle(-3, -3, 20, -3, 20, 20, 1);
  lower.fillTriangle(-3, -3, -3, 20, 20, 20, 1);
  expect([...upper.pixels].map((pixel, index) => pixel + lower.pixels[index])).toEqual(Array(63).fill(PAPER + 1));
  const image = decodePng(encodePng(upper));
  expect([image.width, image.height, image.at(8, 0), image.at(0, 6)]).toEqual([9, 7, 1, PAPER]);
});

test("every glyph of the font is drawn", () => {
  const unknown = letter("?", 10).ends;
  for (const character of 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789.,:;-_+=<>/()"%') {
    const { ends } = letter(character, 10);
    expect(ends.length > 0 && ends.every(Number.isFinite), character).toBe(true);
    expect(ends).not.toEqual(unknown);
  }
});

test("a PNG shows the violating mesh above the repaired one", async () => {
  const result = await repair(grid(4, [0, 0, 8, 1]));
  const { width, height, at } = decodePng((await reportChunks("a.png", result))[0]);
  const isViolating = (share) =>
    at(800, Math.round(share * height)) >> 16 > 2 * (at(800, Math.round(share * height)) & 255);
  expect([width, isViolating(0.22), isViolating(0.62)]).toEqual([2100, true, false]);
});

test("an SVG has every triangle of both meshes, and their counts", async () => {
  const result = await repair(grid(4));
  const svg = await reportText("a.svg", result);
  expect(svg.match(/\dz/g)).toHaveLength(32 + result.mesh.elements);
  expect(textsOf(svg).slice(0, 4)).toEqual([
    "Before repair",
    "32 of 32 elements violate",
    "After repair",
    `0 of ${result.mesh.elements} elements violate`,
  ]);
});

test("the drawing is the same far from the origin and at any scale", async () => {
  const pathsOf = async (rectangle) => (await reportText("a.svg", await analyze(grid(4, rectangle)))).match(/<path.*/g);
  const plain = await pathsOf([0, 0, 1, 1]);
  expect(await pathsOf([500_000, 6_200_000, 500_001, 6_200_001])).toEqual(plain);
  expect(await pathsOf([0, 0, 2 ** -40, 2 ** -40])).toEqual(plain);
});

test.each([
  [[0, 0, 10, 1], 10, "x from 0 to 10, y from 0 to 1"],
  [[0, 0, 1e4, 1], 5, "x from 0 to 10000, y from 0 to 1 (stretched 2,000 times)"],
  [[6200000.25, 0, 6200000.5, 100], 0.25, "x from 6200000.25 to 6200000.5 (stretched 100 times), y from 0 to 100"],
])("the frame of %j", (coords, aspect, description) => {
  const frame = new Frame([{ coords }]);
  expect([frame.aspect, frame.describe()]).toEqual([aspect, description]);
});

test.each([1e-6, 0])("a violating sliver of height %d is ringed", async (height) => {
  const mesh = {
    coords: [0, 0, 1, 0, 0.5, height, 0.5, 0.5, 0.5, -0.8],
    triangles: [0, 1, 2, 0, 2, 3, 2, 1, 3, 0, 4, 1],
  };
  const svg = await reportText("a.svg", await analyze({ mesh }));
  expect(textsOf(svg)).toContain("small violating elements");
  expect(svg).not.toMatch(/NaN|Infinity/);
});

test("overshoots are marked only where there are some", async () => {
  const problem = { ...grid(6), boundary: "if(x + y > 1 and y > 0.9, 1, 0)" };
  expect(textsOf(await reportText("a.svg", await verify(problem)))).toContain("undershoot");
  const suited = await verify({ ...problem, mesh: { grid: "mesh45", cells: 6 } });
  expect(textsOf(await reportText("a.svg", suited))).not.toContain("undershoot");
});

test("a large mesh goes into an SVG as an image", async () => {
  const result = await analyze(grid(Math.ceil(Math.sqrt(VECTOR_LIMIT / 2 + 1))));
  const svg = await reportText("a.svg", result);
  expect(decodePng(Buffer.from(/base64,([^"]*)/.exec(svg)[1], "base64")).width).toBe(1440);
  expect(svg.length).toBeLessThan(500_000);
});

test("markup in a name stays text in an SVG", async () => {
  const result = await analyze(grid(1));
  const condition = "<script>&\u0001";
  const renamed = {
    ...result,
    analysis: { ...result.analysis, condition, conditions: { [condition]: result.analysis.conditions.exact } },
    margins: { [condition]: result.margins.exact },
  };
  const svg = await reportText("a.svg", renamed);
  expect(svg).toContain("&#60;script&#62;&#38; ");
  expect(svg).not.toContain("<script");
});
