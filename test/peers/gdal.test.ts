import { readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { generate } from "../../src/index.ts";
import { workspace } from "../support/cli.ts";
import { areasByName, lengthsByName } from "../support/meshes.ts";
import { box } from "../support/outlines.ts";
import { layer, line, point, polygon } from "../support/site.ts";
import { writeSite } from "./gdal.ts";
import { runTool } from "./tools.ts";

function gis(files = {}) {
  const space = workspace(files);
  const path = (name) => join(space.folder, name);
  const shell = (script) => runTool("sh", ["-ec", script], space.folder);
  const mesh = (names, domain = {}, rest = {}) =>
    generate({ domain: { file: names.map(path), ...domain }, elements: 50, diffusion: 1, ...rest }, { repair: false });
  return { ...space, path, shell, mesh };
}

const pointsOf = ({ mesh }) => [...mesh.points.vertices].flatMap((at) => [...mesh.coords.slice(2 * at, 2 * at + 2)]);
const rounded = (sizes) => Object.fromEntries(Object.entries(sizes).map(([name, size]) => [name, +size.toFixed(6)]));
const METRES = "EPSG:25832";
const multi = (...parts) => ({ type: `Multi${parts[0].type}`, coordinates: parts.map((part) => part.coordinates) });
const SHAPES = {
  // An island with a pond, in a lake.
  "land.geojson": layer(
    [
      [multi(polygon(box(3, 3, 7, 7), box(4, 4, 5, 5)), polygon(box(0, 0, 10, 10), box(2, 2, 8, 8))), { name: "a" }],
      [null, { name: "nothing" }],
      [polygon(box(10, 0, 12, 10)), { name: "b" }],
    ],
    METRES,
  ),
  "roads.geojson": layer([[multi(line([1, 1], [9, 1]), line([11, 2], [11, 5])), { name: "road" }]], METRES),
  "well.geojson": layer([[point(1, 9)]], METRES),
  "posts.geojson": layer([[multi(point(9, 9), point(11, 9))]], METRES),
};

test.each(["XY", "XYZ", "XYM", "XYZM"])("shapes of every kind, in %s", async (dimensions) => {
  const { shell, mesh } = gis(SHAPES);
  shell(`for name in land roads well posts; do ogr2ogr -dim ${dimensions} $name.shp $name.geojson; done`);
  const result = await mesh(["land.shp", "roads.shp", "well.shp", "posts.shp"]);
  expect(rounded(areasByName(result.mesh))).toEqual({ a: 64 + 15, b: 20 });
  expect(rounded(lengthsByName(result.mesh))).toEqual({ outer: 44 + 16, "hole-1": 4, "hole-2": 24, road: 11 });
  expect(pointsOf(result)).toEqual([1, 9, 9, 9, 11, 9]);
  expect(result.warnings).toEqual([expect.stringMatching(/without a geometry \(1\).*feature 2 \("nothing"\)/)]);
});

test.each([
  ["UTF-8", "Löss 砂"],
  ["ISO-8859-1", "Löss"],
  ["LDID/87", "Löss"],
  ["ISO-8859-2", "Żwir"],
  ["CP1251", "песок"],
  ["LDID/201", "песок"],
  ["CP936", "砂岩"],
  ["CP932", "砂岩"],
])("a table in %s", async (encoding, name) => {
  const { shell, mesh } = gis({ "a.geojson": layer([[polygon(box(0, 0, 1, 1)), { name }]], METRES) });
  shell(`ogr2ogr -lco ENCODING=${encoding} a.shp a.geojson`);
  const result = await mesh(["a.shp"]);
  expect(Object.keys(areasByName(result.mesh))).toEqual([name]);
  // Driver 87 means the code page of whatever machine wrote the file.
  expect(result.warnings).toEqual(encoding === "LDID/87" ? [expect.stringContaining("read as Latin-1")] : []);
});

test("sidecars in upper case, missing or edited, and zip archives", async () => {
  const { shell, mesh, path, monomesh } = gis(SHAPES);
  shell("ogr2ogr a.shp land.geojson; ogr2ogr one.shp.zip land.geojson");
  shell("ogr2ogr -nln land two.shp.zip land.geojson; ogr2ogr -update -nln roads two.shp.zip roads.geojson");
  const names = async (...given) => Object.keys(areasByName((await mesh(...given)).mesh)).sort();
  expect(await names(["one.shp.zip"])).toEqual(["a", "b"]);
  await expect(mesh(["two.shp.zip"])).rejects.toThrow(/several layers: land, roads/);
  const file = ["land", "ROADS"].map((layer) => ({ file: path("two.shp.zip"), layer }));
  expect(lengthsByName((await mesh([], { file })).mesh).road).toBeCloseTo(11);

  for (const ending of ["shp", "shx", "dbf", "prj"]) renameSync(path(`a.${ending}`), path(`A.${ending.toUpperCase()}`));
  expect(await names(["A.SHP"])).toEqual(["a", "b"]);
  expect((await monomesh("generate", "A.DBF")).stderr).toMatch(/belongs to a shapefile/);
  const table = readFileSync(path("A.DBF"));
  table[table.readUInt16LE(8) + 2 * table.readUInt16LE(10)] = "*".charCodeAt(0);
  writeFileSync(path("A.DBF"), table);
  rmSync(path("A.SHX"));
  expect(await names(["A.SHP"])).toEqual(["a"]);
  rmSync(path("A.DBF"));
  expect(await names(["A.SHP"])).toEqual(["1", "3"]);
  expect((await mesh(["A.SHP"])).warnings[0]).toMatch(/no \.dbf/);
});

test("a shapefile that is cut short or damaged anywhere gives a mesh or a clear error", async () => {
  const { shell, mesh, path } = gis(SHAPES);
  shell("ogr2ogr a.shp land.geojson");
  for (const name of ["a.shp", "a.shx", "a.dbf"]) {
    const whole = readFileSync(path(name));
    for (let at = 3; at < whole.length - 1; at += 12) {
      writeFileSync(path(name), whole.subarray(0, at));
      await expect(mesh(["a.shp"]), `${name} up to ${at}`).rejects.toMatchObject({ name: "MonomeshError" });
      if (at > 160) continue;
      writeFileSync(path(name), Buffer.from(whole).fill(0xff, at, at + 1));
      await mesh(["a.shp"]).catch((error) => expect(error.name, `${name} at ${at}: ${error}`).toBe("MonomeshError"));
    }
    writeFileSync(path(name), whole);
  }
});

test.each([
  [9.15, 48.5, "auto", "EPSG:32632"],
  [-70.6, -33.4, "utm", "EPSG:32719"],
  [-105.1, 39.7, "EPSG:26913", "EPSG:26913"],
  [2.3, 48.8, "+proj=lcc +lat_0=46.5 +lon_0=3 +lat_1=49 +lat_2=44 +x_0=700000 +y_0=6600000 +ellps=GRS80", "EPSG:2154"],
  // The boundary is in the system, and the well is brought to it.
  [2.3, 48.8, "", "EPSG:2154"],
  [13.4, 52.5, "", "EPSG:3035"],
  [-118.2, 34, "", "EPSG:2229"],
  [-96, 40, "", "EPSG:5070"],
  [174.8, -41.2, "", "EPSG:2193"],
])("(%d, %d) with project '%s' lies where GDAL puts it in %s", async (x, y, project, code) => {
  const { shell, mesh } = gis({
    "area.geojson": layer([[polygon(box(x - 0.05, y - 0.05, x + 0.05, y + 0.05))]]),
    "well.geojson": layer([[point(x + 0.01, y + 0.02)]]),
  });
  shell(`ogr2ogr ${project ? "" : `-t_srs ${code}`} area.shp area.geojson; ogr2ogr well.shp well.geojson`);
  // NAD83 is taken for WGS 84, so GDAL must not shift between them either.
  const target = shell(`gdalsrsinfo -o proj4 ${code}`)
    .replace(/\+datum=NAD83/, "+ellps=GRS80")
    .trim();
  const [wanted] = JSON.parse(shell(`ogr2ogr -f GeoJSON -t_srs '${target}' /vsistdout/ well.geojson`)).features;
  const result = await mesh(["area.shp", "well.shp"], { project: project || "auto" });
  const [east, north] = pointsOf(result);
  expect(Math.hypot(east - wanted.geometry.coordinates[0], north - wanted.geometry.coordinates[1])).toBeLessThan(1e-3);
  expect(result.notes.join()).toContain(/^[a-zE]/.test(project) ? code : "Projected from");
  expect(result.warnings).toEqual([]);
});

test("one system in two spellings is one, and Web Mercator is not kept", async () => {
  const { shell, mesh, ...space } = gis();
  writeSite(space);
  shell(`ogr2ogr -t_srs ${METRES} b.shp boundary.geojson; ogr2ogr -t_srs ${METRES} w.geojson wells.geojson`);
  expect((await mesh(["b.shp", "w.geojson"])).warnings).toEqual([]);
  shell("ogr2ogr -t_srs EPSG:25833 w.shp wells.geojson; ogr2ogr -t_srs EPSG:3857 web.shp boundary.geojson");
  await expect(mesh(["b.shp", "w.shp"])).rejects.toThrow(/different coordinate systems.*33N.*32N.*--project auto/);
  expect((await mesh(["web.shp"])).warnings).toEqual([expect.stringContaining("Web Mercator")]);
  const area = async (name) => Object.values(areasByName((await mesh([name], { project: "auto" })).mesh))[0];
  expect((await area("web.shp")) / (await area("b.shp"))).toBeCloseTo(1, 6);
});

test.each([
  ["EPSG:31467", "EPSG:4326", "shp"],
  ["EPSG:4326", "EPSG:31467", "shp"],
  ["EPSG:31467", "EPSG:4326", "geojson"],
  ["EPSG:25832", "EPSG:4230", "shp"],
])("the advised commands bring %s and %s together, from %s", async (first, second, ending) => {
  const { shell, monomesh, ...space } = gis();
  writeSite(space);
  shell(`ogr2ogr -t_srs ${first} b.${ending} boundary.geojson; ogr2ogr -t_srs ${second} w.shp wells.geojson`);
  space.write("p.yaml", `domain: { file: [b.${ending}, w.shp], project: auto }\nelements: 50`);
  const refusal = await monomesh("generate", "p.yaml");
  expect(refusal.status).toBe(2);
  const [command, converted, given] = /ogr2ogr .* (\S+) (\S+)$/m.exec(refusal.stderr);
  shell(command);
  space.write("p.yaml", space.read("p.yaml").replace(given, converted));
  expect(await monomesh("generate", "p.yaml")).toMatchObject({ status: 0 });
});

const advised = ({ stderr }) => stderr.match(/^ {2}\S.*/gm).join("\n");

test.each(["site.gpkg", "my site.kml", "site.gml", "site.fgb"])("the advised command converts %s", async (name) => {
  const { shell, monomesh, ...space } = gis();
  writeSite(space);
  if (name !== "site.gpkg") shell(`ogr2ogr '${name}' boundary.geojson`);
  const refusal = await monomesh("generate", name);
  expect(refusal.status).toBe(2);
  shell(advised(refusal));
  const converted = `${name.replace(/\..*/, "")}-layers/boundary.shp`;
  expect(await monomesh("generate", converted, "--project", "auto")).toMatchObject({ status: 0, stderr: "" });
});

test.each(["k.asc", "k.tif", "k.img"])(
  "the advised commands convert %s, and leave out cells without data",
  async (name) => {
    const { shell, monomesh, write } = gis({
      "k.asc":
        "ncols 3\nnrows 2\nxllcorner 500000\nyllcorner 5400000\ncellsize 10\nNODATA_value -9999\n1 1 3\n4 4 -9999\n",
    });
    if (name !== "k.asc") shell(`gdal_translate k.asc ${name}`);
    const problem = (file) => `domain: { rectangle: [500005, 5400005, 500015, 5400015] }\ndiffusion: { file: ${file} }`;
    write("p.yaml", problem(name));
    shell(advised(await monomesh("generate", "p.yaml")));
    write("p.yaml", problem("k-samples.csv"));
    expect(await monomesh("generate", "p.yaml", "--elements", "50")).toMatchObject({ status: 0, stderr: "" });
    expect(await monomesh("generate", "k-zones.shp", "--diffusion", "$DN")).toMatchObject({ status: 0, stderr: "" });
  },
);
