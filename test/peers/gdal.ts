import { SITE } from "../support/site.ts";
import { runTool } from "./tools.ts";

/** Writes the layers of the site as GeoJSON, and all of them as site.gpkg. */
export function writeSite(space): void {
  for (const [name, text] of Object.entries(SITE)) {
    space.write(`${name}.geojson`, text);
    runTool("ogr2ogr", ["-append", "-f", "GPKG", "site.gpkg", `${name}.geojson`], space.folder);
  }
}
