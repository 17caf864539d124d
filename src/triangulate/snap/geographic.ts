import { boundsOf, type Outline, type Polygon } from "../../mesh/outline.ts";
import { lastPlaceOf } from "./precision.ts";

/**
 * What looks like a site on the globe: it is at most `widest` degrees wide, lies `offset` of its widths from (0, 0) and
 * has a last digit of `place` or finer. Less is asked in a format that is made for degrees.
 */
const USUAL_SITE = { widest: 30, offset: 2, place: 0.15 };
const UNUSUAL_SITE = { widest: 2, offset: 20, place: 0.015 };
/** Degrees this near to (0, 0) are in the open sea. */
const LEAST_DEGREES = 5;

/** A warning, if the file says or the numbers suggest that the outline is in degrees. */
export function geographicWarning({ polygons, units }: Outline): string | undefined {
  const shells = polygons.map(({ shell }: Polygon): Float64Array => shell.coords);
  const [west, south, east, north] = boundsOf(shells);
  if (units === "lengths" || west < -180 || east > 360 || south < -90 || north > 90) return undefined;
  const width = Math.max(east - west, north - south);
  const [longitude, latitude] = [(west + east) / 2, (south + north) / 2];
  const { widest, offset, place } = units === undefined ? UNUSUAL_SITE : USUAL_SITE;
  const looksSo =
    width <= widest &&
    Math.hypot(longitude, latitude) >= Math.max(LEAST_DEGREES, offset * width) &&
    // A drawing often lies on an axis, such as a pipe's wall far from its centre.
    (units !== undefined || (south * north > 0 && west * east > 0)) &&
    shells.some((coords: Float64Array): boolean => lastPlaceOf(coords) <= place);
  if (units !== "degrees" && !looksSo) return undefined;
  const ratio = Math.cos((latitude * Math.PI) / 180).toFixed(2);
  return (
    `the coordinates ${units === "degrees" ? "are" : "look like"} longitude and latitude, but are used as plane x and y: ` +
    `a degree east is ${ratio} of a degree north here, so lengths and angles are not those on the ground; ` +
    `${units === undefined ? "give the outline as GeoJSON or a shapefile, and " : ""}use --project auto, or "project: auto" under domain`
  );
}
