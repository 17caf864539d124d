import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { triangulateOutline } from "../../../src/triangulate/triangulate.ts";
import { outlineIn } from "../../support/formats.ts";
import { areasByName } from "../../support/meshes.ts";
import { box } from "../../support/outlines.ts";
import { readFiles } from "../../support/registry-files.ts";
import { shapefileOf } from "../../support/shapefile.ts";

const square = (from, to) => [...box(from, from, to, to), [from, from]];
const NESTED = [square(4, 5), square(0, 10).reverse(), square(3, 7).reverse(), square(2, 8)];
const areasOf = (content) => areasByName(triangulateOutline(outlineIn(content)));

test("a hole goes with the smallest ring round it, whichever way the outer rings run", async () => {
  for (const rings of [NESTED, NESTED.map((ring) => ring.toReversed())]) {
    expect(areasOf(await readFiles(shapefileOf(rings, "a"))).a).toBeCloseTo(100 - 36 + 16 - 1);
  }
  const { warnings } = await readFiles(shapefileOf([square(0, 3), square(1, 2)], "a"));
  expect(warnings).toEqual([expect.stringMatching(/feature 1 .* taken as filled/)]);
});

test.each([
  ["ANSI 1251", "и", 0],
  ["88592\r\n", "č", 0],
  ["UTF-8", "è", 1],
  ["OEM 850", "è", 1],
])("the code page %j", async (page, name, warnings) => {
  const content = await readFiles({ ...shapefileOf(NESTED, "è"), "a.cpg": Buffer.from(page) });
  expect(Object.keys(areasOf(content))).toEqual([name]);
  expect(content.warnings).toHaveLength(warnings);
});

test("an archive may have folders, mixed letter case and the extras of macOS", async () => {
  const { "a.shp": shapes, "a.dbf": table } = shapefileOf(NESTED, "a");
  const zip = zipSync({ "gis/Land.SHP": shapes, "gis/land.dbf": table, "__MACOSX/gis/._Land.SHP": table });
  expect(Object.keys(areasOf(await readFiles({ "a.zip": zip })))).toEqual(["a"]);
  await expect(readFiles({ "a.zip": zip.subarray(0, 99) })).rejects.toThrow(/cannot be unpacked/);
  await expect(readFiles({ "a.zip": zipSync({ "a.txt": table }) })).rejects.toThrow(/holds no shapefile/);
});

test("a GeoPackage gets its command, with the name quoted", async () => {
  const reading = readFiles({ "Ann's.gpkg": Buffer.from("SQLite format 3\0") });
  await expect(reading).rejects.toThrow(/ogr2ogr .* 'Ann'\\''s-layers' 'Ann'\\''s.gpkg'$/);
});
