import { describe, expect, test } from "vitest";
import { generate, run, verify } from "../../src/index.ts";
import { areasByName, lengthsByName } from "../support/meshes.ts";
import { box } from "../support/outlines.ts";
import { layer, line, point, polygon, SITE } from "../support/site.ts";

const FILES = {
  ...Object.fromEntries(Object.entries(SITE).map(([name, text]) => [`site/${name}.json`, text])),
  "edge.json": layer([[polygon(box(0, 0, 400, 100)), { id: 1 }]]),
  "zones.json": layer([
    [polygon(box(-50, -50, 100, 150)), { id: 1, UNIT: "sand", K: 3, "K (m/d)": "3", note: "1,5", gap: null }],
    [polygon(box(100, -50, 450, 150)), { id: 2, UNIT: "clay", k: 1, "K (m/d)": "1e0" }],
  ]),
  "far.json": layer([[polygon(box(400, 0, 500, 100))]]),
  "lens.json": layer([[polygon(box(200, 20, 300, 40)), { name: "sand", K: 5 }]]),
  "twins.json": layer([1, 2].map((K) => [polygon(box(100 * K, 0, 100 * K + 100, 100)), { name: "twin", K }])),
  "banks.json": layer([
    [line([0, 0], [0, 100]), { H: 10 }],
    [line([400, 0], [400, 100]), { H: 0 }],
  ]),
  "wells.json": layer([[point(250, 50), { name: "B1", Q: 2 }]]),
  "utm.json": layer([[point(510000, 5375000)]], "urn:ogc:def:crs:EPSG::32632"),
  "grid.json": layer([[point(3510000, 5375000)]], "EPSG:31467"),
  "bare.json": layer([[point(510000, 5375000)]]),
};
const files = {
  read: async (name) => ({ name, bytes: Buffer.from(FILES[name]) }),
  exists: async (name) => name in FILES,
  resolve: (_from, name) => name,
};
const ZONES = ["edge.json", { file: "zones.json", name: "unit" }];
const meshed = (file, rest = {}, domain = {}) =>
  generate({ domain: { file, ...domain }, elements: 30, ...rest }, { files, repair: false });
const rounded = (sizes) => Object.fromEntries(Object.entries(sizes).map(([name, size]) => [name, Math.round(size)]));

describe("several layers", () => {
  test("the first is the domain, and later polygons are clipped regions", async () => {
    const { mesh, warnings } = await meshed([...ZONES, "lens.json", "far.json", "banks.json"]);
    expect(rounded(areasByName(mesh))).toEqual({ sand: 10000, clay: 28000, "lens-sand": 2000 });
    expect(Object.keys(lengthsByName(mesh)).join()).toMatch(/banks-1/);
    expect(warnings).toEqual([
      expect.stringMatching(/lens.json: .*"sand" is "lens-sand"/),
      expect.stringMatching(/left out, first feature 1 of far.json; "as: domain"/),
    ]);
  });

  test("roles, and names from one property for all", async () => {
    const file = [{ FILE: "zones.json", as: "regions" }, { file: "lens.json" }, { file: "far.json", as: "domain" }];
    const { mesh } = await meshed(file, {}, { name: "id" });
    expect(rounded(areasByName(mesh))).toEqual({ sand: 2000, far: 10000 });
    expect(Object.keys(areasByName((await meshed("zones.json", {}, { name: "UNIT" })).mesh)).sort()).toEqual([
      "clay",
      "sand",
    ]);
  });
});

describe("properties", () => {
  const series = (diffusion) => ({
    domain: { file: [...ZONES, "banks.json"] },
    scheme: "p1",
    diffusion,
    boundary: { banks: "$H", outer: { flux: 0 } },
    elements: 30,
  });
  // In series, 100 / 3 and 300 / 1 share the drop of 10 as 1 to 9.
  const expectSeries = ({ mesh, solution }) => {
    for (let vertex = 0; 2 * vertex < mesh.coords.length; vertex++) {
      const x = mesh.coords[2 * vertex];
      expect(solution[0].values[vertex]).toBeCloseTo(x < 100 ? 10 - x / 100 : (9 * (400 - x)) / 300, 8);
    }
  };

  test.each([
    ["$K"],
    [`2 * $\{k (m/d)}`],
    [{ k1: "$K", k2: "$K^2" }],
    [{ regions: { zones: "$K" } }],
    [{ regions: { zones: "$K / 3 + 2", sand: "7 * $K / 3" } }],
    [{ regions: { clay: 1, default: "$K" } }],
  ])("%j gives each zone its value", async (diffusion) => expectSeries(await run(series(diffusion), { files })));

  test("a given mesh finds its features by name", async () => {
    const { mesh } = await run(series("$K"), { files });
    expectSeries(await verify({ ...series("$K"), mesh }, { files }));
  });

  test("a well takes its rate", async () => {
    const solve = async (boundary) =>
      (await run({ domain: { file: ["edge.json", "wells.json"] }, boundary, elements: 30 }, { files })).solution[0]
        .values;
    expect(await solve({ wells: { rate: "-$Q^2" } })).toEqual(await solve({ B1: { rate: -4 } }));
  });
});

describe("projection", () => {
  const site = ["boundary", "zones", "rivers", "wells"].map((name) => `site/${name}.json`);

  test("lengths are those on the ground, and what met still meets", async () => {
    const { mesh, warnings, notes } = await meshed(site, {}, { project: "auto" });
    // The radii of curvature of WGS 84 along the parallel and the meridian, and UTM's scale near its middle.
    const [degree, e2] = [Math.PI / 180, 0.00669438];
    const w = Math.sqrt(1 - e2 * Math.sin(48.53 * degree) ** 2);
    const around = 2 * 6378137 * degree * ((0.1 * Math.cos(48.53 * degree)) / w + (0.06 * (1 - e2)) / w ** 3);
    expect(lengthsByName(mesh).outer / around).toBeCloseTo(0.9996, 5);
    expect(notes.join()).toContain("to EPSG:32632 (+proj=utm +zone=32 +datum=WGS84 +units=m)");
    expect(warnings).toEqual([]);
    const ends = [...mesh.lines.vertices].filter(
      (_, at) => mesh.lines.labels[mesh.lines.labelOf[at >> 1]][0].name === "Aach",
    );
    const outer = [...mesh.lines.vertices].filter(
      (_, at) => mesh.lines.labels[mesh.lines.labelOf[at >> 1]][0].name === "outer",
    );
    const loose = ends.filter((vertex) => ends.indexOf(vertex) === ends.lastIndexOf(vertex));
    expect(loose.map((vertex) => outer.includes(vertex))).toEqual([true, true]);
  });

  test("degrees, a far zone and a layer without a system get warnings", async () => {
    expect((await meshed(site[0])).warnings.join()).toContain("--project auto");
    expect((await meshed(site[0], {}, { project: "EPSG:32637" })).warnings.join()).toMatch(/a metre on the ground/);
    const { warnings } = await meshed([site[0], "utm.json", "bare.json"], {}, { project: "auto" });
    expect(warnings).toEqual(["bare.json states no coordinate system, and is taken to have that of utm.json"]);
  });
});

test.each([
  [ZONES, { diffusion: "$KX" }, {}, /zones.json: feature 1 \("sand"\) has no property "KX".*are: id, UNIT, K,/],
  [ZONES, { source: "$note" }, {}, /zones.json: feature 1 \("sand"\) has "1,5" for "note", which is no number/],
  [ZONES, { storage: "$gap" }, {}, /feature 1 \("sand"\) has no value for "gap"/],
  [ZONES, { diffusion: "$K - 2" }, {}, /diffusion.regions.clay/],
  [ZONES, { diffusion: "$K +" }, {}, /column 5: diffusion/],
  [ZONES, { diffusion: { regions: { snad: "$K", default: 1 } } }, {}, /no region "snad". Did you mean "sand"/],
  [ZONES, { let: { T: "$K" } }, {}, /let.T: \$K is a property/],
  [ZONES, { boundary: "$K" }, {}, /the boundary as a whole has no \$K/],
  [ZONES, { diffusion: "$K" }, { regions: { pit: box(1, 1, 9, 9) } }, /"pit" is no feature of a layer/],
  [["edge.json", "lens.json"], { diffusion: "$K" }, {}, /edge.json: feature 1 has no property "K".*"edge" a value/],
  ["twins.json", { diffusion: "$K" }, {}, /have one name, but differ in "K": 1 and 2/],
  [[{ file: "zones.json", name: "UNTI" }], {}, {}, /zones.json has the property "UNTI". Did you mean "UNIT"/],
  [[{ file: "zones.json", nmae: "UNIT" }], {}, {}, /unknown key "nmae" in domain.file\[0\]/],
  [undefined, {}, { polygon: box(0, 0, 1e-315, 1e-317) }, /the least is 1e-50/],
  [[], {}, {}, /domain.file must be a list of one or more layers/],
  [["banks.json", "wells.json"], {}, {}, /no layer has polygons/],
  [["lens.json", "wells.json"], {}, {}, /outside the domain \("B1"\)/],
  [["site/boundary.json", "utm.json"], {}, {}, /different coordinate systems.*--project auto/],
  [["site/boundary.json", "grid.json"], {}, { project: "auto" }, /ogr2ogr -t_srs EPSG:31467/],
  ["edge.json", {}, { project: "auto" }, /edge.json: it states no coordinate system/],
  ["site/boundary.json", {}, { project: "EPSG:4326" }, /is in degrees/],
  ["site/boundary.json", {}, { project: "+proj=nonsense" }, /no projection that is known here/],
  [undefined, { diffusion: "$K" }, { rectangle: [0, 0, 1, 1] }, /domain.file names no layer/],
])("refuses %j with %j and %j", async (file, rest, domain, message) => {
  await expect(meshed(file, rest, domain)).rejects.toThrow(message);
});
