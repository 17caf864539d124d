import { expect, test } from "vitest";
import { findReader } from "../../../src/io/formats.ts";
import { READERS, readAsMesh, savedOtherwise } from "../../support/formats.ts";
import { areasByName, lengthsByName } from "../../support/meshes.ts";
import { box, pairs } from "../../support/outlines.ts";

const polygon = (...rings) => ({ type: "Polygon", coordinates: rings.map((ring) => [...ring, ring[0]]) });
const feature = (geometry, properties: object | null = null, id?) => ({ type: "Feature", id, properties, geometry });
const collection = (...features) => JSON.stringify({ type: "FeatureCollection", features }, null, 1);

const SITE = collection(
  feature(polygon(box(0, 0, 4, 4), box(1, 1, 2, 2)), { NAME: "grès" }),
  feature(polygon(box(4, 0, 6, 2)), null, "clay"),
  feature({ type: "MultiPolygon", coordinates: [[box(8, 0, 9, 1).map((point) => [...point, 70])]] }, { name: "grès" }),
  feature(polygon(box(4, 2, 6, 4))),
  feature({ type: "LineString", coordinates: pairs(3, 1, 3, 3) }, { name: "fault" }),
  feature({ type: "GeometryCollection", geometries: [{ type: "Point", coordinates: [5, 1] }] }, { name: "well" }),
);

test("features become regions, lines and points, and shared edges are no boundary", async () => {
  const { mesh, warnings } = await readAsMesh(SITE);
  expect(areasByName(mesh)).toEqual({ grès: 16, clay: 4, 4: 4 });
  expect(lengthsByName(mesh)).toEqual({ outer: 24, "hole-1": 4, fault: 2 });
  expect(mesh.points.labels[mesh.points.labelOf[0]]).toEqual([{ tag: 1, name: "well" }]);
  expect(mesh.coords.slice(2 * mesh.points.vertices[0]).slice(0, 2)).toEqual(Float64Array.of(5, 1));
  expect(warnings).toEqual([]);
});

test("encodings, line endings and letter case change nothing", async () => {
  const clean = await readAsMesh(SITE);
  const shouted = SITE.replace(/"\w+":|"type": "\w+"/g, (key) => key.toUpperCase()).replaceAll("Polygon", "polygon");
  for (const variant of [...savedOtherwise(SITE), shouted]) expect(await readAsMesh(variant)).toEqual(clean);
});

test("names in a legacy code page are read as Latin-1, with a warning", async () => {
  const { mesh, warnings } = await readAsMesh(Buffer.from(SITE, "latin1"));
  expect(areasByName(mesh).grès).toBe(16);
  expect(warnings).toEqual([expect.stringMatching(/not UTF-8.*feature 1/)]);
  expect((await readAsMesh(SITE.replaceAll("è", "\\u00e8"))).warnings).toEqual([]);
});

test("a bare geometry has no region, and a filled hole is no boundary", async () => {
  expect(areasByName((await readAsMesh(JSON.stringify(polygon(box(0, 0, 2, 1))))).mesh)).toEqual({ default: 2 });
  const lens = box(1, 1, 2, 2);
  const { mesh } = await readAsMesh(
    collection(feature(polygon(lens), { name: "2" }), feature(polygon(box(0, 0, 3, 3), lens))),
  );
  expect(areasByName(mesh)).toEqual({ 2: 1, "2-2": 8 });
  expect(lengthsByName(mesh)).toEqual({ outer: 12 });
});

test("what is left out is named", async () => {
  const road = feature({ type: "LineString", coordinates: pairs(5, 5, 6, 6) }, { name: "road" });
  const { warnings } = await readAsMesh(collection(feature(polygon(box(0, 0, 1, 1))), feature(null), road));
  expect(warnings).toEqual([
    "input: features without a geometry (1) are left out, first feature 2",
    'a line of feature 3 ("road") (it starts at (5, 5)) lies outside the domain and is left out',
  ]);
});

test.each([
  ['{"type": "Polygon",\n"coordinates": [[[0, 0],\n[1, NaN]]]}', /line 3, column 5: this is not valid JSON: "N"/],
  ['{"type": "Polygon",\n"coordinates": [[[0, 0],]]}', /line 2, column 25/],
  ['{"type": "Polygon"} x', /column 21: .* "x" is out of place/],
  [SITE.slice(0, 200), /cut short/],
  [
    collection(
      feature(
        polygon([
          [0, 0],
          [1, "1"],
          [0, 1],
        ]),
        { name: "a" },
      ),
    ),
    /position 2 of ring 1 of feature 1 \("a"\)/,
  ],
  [collection(feature({ type: "Circle" })), /type of feature 1 .* "Circle"/],
  [collection(feature(polygon(pairs(0, 0, 2, 2, 2, 0, 0, 2)))), /outer ring of feature 1 crosses itself at \(1, 1\)/],
  [collection(feature({ type: "Point", coordinates: [0, 0] })), /no Polygon/],
  ['{"type": "Topology"}', /TopoJSON/],
])("a faulty file is refused with its place: %#", async (text, message) => {
  await expect(readAsMesh(text)).rejects.toThrow(message);
});

test("only the outermost members make a file GeoJSON", () => {
  const readerOf = (value) => findReader({ name: "a.json", bytes: Buffer.from(JSON.stringify(value)) }, READERS)?.id;
  expect(readerOf({ domain: { regions: { features: box(0, 0, 1, 1) }, type: "Polygon" } })).toBeUndefined();
  expect(readerOf({ mesh: "geometry", diffusion: 1 })).toBeUndefined();
  expect(readerOf({ coordinates: [Array(9000).fill([0, 0])], type: "Polygon" })).toBe("geojson");
});
