import { boundsOf, type Outline, type Polygon } from "../mesh/outline.ts";
import { lastPlaceOf } from "./precision.ts";

/** A site on the globe is at most this many degrees wide, and this many of its widths from (0, 0). */
const WIDEST_SITE = 20;
const LEAST_OFFSET = 3;
/** Degrees need decimals: a thousandth is about 100 m. */
const COARSEST_PLACE = 1.5e-3;
/** A drawing in plane coordinates usually lies on an axis or beside it. */
const LEAST_DEGREES = 1;

/** A warning, if the file says or the numbers suggest that the outline is in degrees. */
export function geographicWarning({ polygons, isGeographic }: Outline): string | undefined {
  const shells = polygons.map(({ shell }: Polygon): Float64Array => shell.coords);
  const [west, south, east, north] = boundsOf(shells);
  if (isGeographic === false || west < -180 || east > 360 || south < -90 || north > 90) return undefined;
  const width = Math.max(east - west, north - south);
  const [longitude, latitude] = [(west + east) / 2, (south + north) / 2];
  const looksSo =
    width <= WIDEST_SITE &&
    Math.hypot(longitude, latitude) >= LEAST_OFFSET * width &&
    (south >= LEAST_DEGREES || north <= -LEAST_DEGREES || Math.abs(longitude) >= WIDEST_SITE) &&
    Math.hypot(longitude, latitude) >= 2 * LEAST_OFFSET * LEAST_DEGREES &&
    shells.some((coords: Float64Array): boolean => lastPlaceOf(coords) <= COARSEST_PLACE);
  if (!isGeographic && !looksSo) return undefined;
  const ratio = Math.cos((latitude * Math.PI) / 180).toFixed(2);
  return (
    `the coordinates ${isGeographic ? "are" : "look like"} longitude and latitude, but are used as plane x and y: ` +
    `a degree east is ${ratio} of a degree north here, so lengths and angles are not those on the ground; ` +
    "project the outline first, for example to UTM"
  );
}
