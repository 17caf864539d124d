import { describe, expect, it } from "vitest";
import { meshMeasure } from "../../src/mesh/measure.ts";
import { lastPlaceOf } from "../../src/triangulate/snap/precision.ts";
import { meshPerimeter } from "../support/measure.ts";
import { areasByName, expectSameMeasures, lengthsByName } from "../support/meshes.ts";
import { box, pairs } from "../support/outlines.ts";
import { geojsonOf, meshOfDomain, polyOf } from "../support/sites.ts";

const ofGeojson = (site, snap?: number, members?) =>
  meshOfDomain({ file: "a.geojson", snap }, { "a.geojson": geojsonOf(site, members) });
const cureIn = (message: string) => Number(/use --snap (\S+)$/.exec(message)?.[1]);
const WEDGE = pairs(0, 0, 1000, 0, 1000, 1000, 300, 1000);

it.each([
  [[0, 1000, 333.333], 1e-3],
  [[0.0123457, 123.457], 1e-3],
  [[2000, 500], 100],
  [[Math.fround(1.1), Math.fround(5.3)], 2 ** -21],
])("finds the last place of %j", (values, place) => {
  expect(lastPlaceOf(Float64Array.from(values)) / place).toBeCloseTo(1, 9);
});

describe("snapping", () => {
  it("moves a line and a point, and not the outline", async () => {
    const domain = { polygon: WEDGE, lines: [pairs(100, 333.333, 600, 500)], points: [[200, 666.667]] };
    const { mesh, notes, warnings } = await meshOfDomain(domain);
    expect(meshMeasure(mesh)).toBeCloseTo(850_000, 6);
    expect(mesh.triangles.length / 3).toBe(6);
    expect([notes, warnings]).toEqual([[expect.stringMatching(/widest of 2 .*--snap/)], []]);
    await expect(meshOfDomain({ ...domain, snap: 0 })).rejects.toThrow(/outside the domain.*use --snap/);
  });

  it("takes whole numbers as exact", async () => {
    const { notes } = await meshOfDomain({ polygon: pairs(0, 0, 1000, 0, 1000, 999), points: [[999, 998]] });
    expect(notes).toEqual([]);
  });

  it("never closes a slit, a hole or a thin layer", async () => {
    const polygon = pairs(0, 0, 10, 0, 10, 10, 0, 10, 0, 8.01, 5, 8.01, 5, 8, 0, 8);
    const regions = { sand: box(-1, -1, 11, 2), shale: box(0, 2, 10, 2.01), silt: box(-1, 2.01, 11, 4) };
    const domain = { polygon, regions, holes: [box(3, 6, 7, 6.01)], lines: [pairs(2, 6, 8, 6), pairs(4, 8.01, 4, 9)] };
    const [plain, snapped] = [await meshOfDomain(domain), await meshOfDomain({ ...domain, snap: 0.5 })];
    expectSameMeasures(areasByName(snapped.mesh), areasByName(plain.mesh));
    expect(areasByName(snapped.mesh).shale).toBeCloseTo(0.1, 9);
    expect([plain.notes, plain.warnings]).toEqual([[], []]);
  });

  it("keeps a layer of loose segments that has a region point", async () => {
    const outline = pairs(0, 0, 10, 0, 10, 5, 10, 5.01, 10, 10, 0, 10, 0, 5.01, 0, 5);
    const text = polyOf({
      outline,
      zones: [],
      lines: [pairs(0, 5, 10, 5), pairs(0, 5.01, 4, 5.01, 10, 5.01)],
      points: [],
    });
    const { mesh } = await meshOfDomain(
      { file: "a.poly", snap: 0.5 },
      { "a.poly": text.replace(/0 \n$/, "1\n1 5 5.005 7\n") },
    );
    expect(areasByName(mesh)[7]).toBeCloseTo(0.1, 9);
  });

  it("joins the edges of a BAMG geometry, and keeps their labels", async () => {
    const text = `MeshVersionFormatted 0\nDimension 2\nVertices 6\n0 0 0\n1000 0 0\n1000 1000 0\n300 1000 0
      100 333.333 0\n1000 333.333 0\nEdges 5\n1 2 1\n2 3 1\n3 4 1\n4 1 2\n5 6 3\nSubDomain 2\n2 5 1 1\n2 5 -1 2\nEnd\n`;
    const { mesh } = await meshOfDomain({ file: "a.mesh" }, { "a.mesh": text });
    expectSameMeasures(areasByName(mesh), { 1: 1600e3 / 3, 2: 950e3 / 3 }, 1e-5);
    expectSameMeasures(lengthsByName(mesh), { 1: 2700, 2: Math.hypot(300, 1000), 3: 900 }, 1e-5);
  });

  it("refuses a distance that would redraw the domain", async () => {
    await expect(meshOfDomain({ polygon: WEDGE, snap: 500 })).rejects.toThrow(/a tenth of the domain's width/);
  });
});

describe("what is left", () => {
  const horizon = (count: number) =>
    Array.from({ length: count + 1 }, (_, at) => [(700 * at) / count, 200 + 40 * Math.sin((3 * at) / count)]);

  it.each([
    ["a gap", [box(0, 0, 1000, 1000), box(1000.03, 0, 2000, 1000)], 6000],
    ["an overlap", [box(0, 0, 1000, 1000), box(999.9, 0, 2000, 1000)], 6000],
    [
      "a horizon sampled twice",
      [
        [[700, 0], [0, 0], ...horizon(19)],
        [[700, 400], [0, 400], ...horizon(12)],
      ],
      2200,
    ],
  ])("of %s is named, with a distance that cures it", async (_, zones, perimeter) => {
    const { warnings } = await ofGeojson({ zones });
    expect(warnings).toEqual([expect.stringMatching(/miss each other by [\d.]+ at \(/)]);
    const cured = await ofGeojson({ zones }, cureIn(warnings[0]));
    expect(cured.warnings).toEqual([]);
    expect(meshPerimeter(cured.mesh)).toBeCloseTo(perimeter, 6);
  });

  it("is not named where a region overshoots the boundary or lines cross at a shallow angle", async () => {
    const lines = [pairs(10, 50, 90, 50), pairs(10, 49.93, 90, 50.07)];
    const { notes, warnings } = await meshOfDomain({
      rectangle: [0, 0, 100, 100],
      regions: { a: box(-0.005, -0.005, 100.005, 9) },
      lines,
    });
    expect([notes, warnings]).toEqual([[], []]);
  });

  it("is refused if it is too narrow for its coordinates", async () => {
    const zones = [
      pairs(0, 0, 400, 0, 700, 1000, 0, 1000),
      pairs(400, 0, 1000, 0, 1000, 1000, 700, 1000, 500, 333.333333),
    ];
    const far = zones.map((zone) => zone.map(([x, y]) => [x + 441_000, y + 6_329_000]));
    await expect(ofGeojson({ zones: far }, 0)).rejects.toThrow(/too narrow.*use --snap/);
  });
});

it("warns of longitude and latitude, and only of them", async () => {
  const crs = (name: string) => ({ crs: { type: "name", properties: { name } } });
  const site = box(9, 48.753, 9.0054, 48.7557);
  const results = await Promise.all([
    ofGeojson({ zones: [site] }),
    meshOfDomain({ polygon: site }),
    ofGeojson({ zones: [box(0, 40, 20, 60)] }, undefined, crs("urn:ogc:def:crs:EPSG::4326")),
    ofGeojson({ zones: [site] }, undefined, crs("EPSG:32632")),
    ofGeojson({ zones: [box(0, 0, 1, 1)] }),
    meshOfDomain({ rectangle: [0, 0, 1, 1] }),
    meshOfDomain({ rectangle: [10.125, 10.125, 12, 11] }),
  ]);
  expect(results.map(({ warnings }) => /longitude/.test(warnings.join()))).toEqual([
    true,
    true,
    true,
    false,
    false,
    false,
    false,
  ]);
});
