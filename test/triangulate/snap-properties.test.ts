import { expect, it } from "vitest";
import { run } from "../../src/index.ts";
import type { Mesh } from "../../src/mesh/mesh.ts";
import { traceOutline } from "../../src/triangulate/trace.ts";
import { meshPerimeter } from "../support/measure.ts";
import { areasByName, expectSameMeasures } from "../support/meshes.ts";
import { seededRandom } from "../support/random.ts";
import { filesOf, geojsonOf, meshOfDomain, placed, polyOf, randomSite } from "../support/sites.ts";

const FORMS = {
  GeoJSON: (site) => [{ file: "site.geojson" }, { "site.geojson": geojsonOf(site) }],
  ".poly": (site) => [{ file: "site.poly" }, { "site.poly": polyOf(site) }],
  "a problem file": ({ outline, zones, lines, points }) => [
    { polygon: outline, regions: Object.fromEntries(zones.map((zone, at) => [`zone-${at}`, zone])), lines, points },
    {},
  ],
};

/** The same site, exact, and turned, moved and rounded to between 1e-6 and 1e-10 of its width. */
function twoSites(seed: number) {
  const random = seededRandom(seed);
  const site = randomSite(random);
  const offset = [0, 5e3, 6e6][seed % 3];
  return [site, placed(site, 2 * Math.PI * random(), [offset / 10, offset], 3 + (seed % 5))];
}

function partsOf(mesh: Mesh) {
  const { polygons, regions } = traceOutline(mesh);
  const holes = polygons.map((polygon) => polygon.holes.length);
  return { holes, regions: regions.map((region) => region.polygons.length), vertices: mesh.coords.length / 2 };
}

it.each(Object.keys(FORMS))("finds the same regions and parts in %s once it is moved and rounded", async (form) => {
  let joined = 0;
  for (let seed = 1; seed <= 30; seed++) {
    const [exact, rounded] = await Promise.all(twoSites(seed).map((site) => meshOfDomain(...FORMS[form](site))));
    expect(partsOf(rounded.mesh), `seed ${seed}`).toEqual(partsOf(exact.mesh));
    expectSameMeasures(areasByName(rounded.mesh), areasByName(exact.mesh), 1e-3);
    expect(meshPerimeter(rounded.mesh) / meshPerimeter(exact.mesh)).toBeCloseTo(1, 4);
    expect([exact.notes, rounded.warnings], `seed ${seed}`).toEqual([[], exact.warnings]);
    joined += rounded.notes.length;
  }
  expect(joined).toBeGreaterThan(25);
});

it("finds the same range of the solution once the zones are moved and rounded", async () => {
  for (let seed = 1; seed <= 3; seed++) {
    const peaks = [];
    for (const site of twoSites(seed)) {
      const [domain, files] = FORMS.GeoJSON(site);
      const { verification } = await run(
        { domain, scheme: "p1", source: 1e-5, elements: 600 },
        { files: filesOf(files) },
      );
      expect(verification.nodes.min).toBe(0);
      peaks.push(verification.nodes.max);
    }
    expect(peaks[1] / peaks[0], `seed ${seed}`).toBeCloseTo(1, 1);
  }
});
