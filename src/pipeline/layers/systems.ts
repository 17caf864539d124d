// What can be told of a coordinate system from its WKT, its code or its PROJ string.

export interface System {
  /** How messages refer to it. Equal for equal codes. */
  readonly name: string;
  /** What proj4 takes. There is none for a code outside the few that are known here. */
  readonly definition?: string;
  readonly isGeographic: boolean;
  /** "global" for all that agree with WGS 84 to a metre or two. */
  readonly datum?: string;
}

const GLOBAL = "global";
const GLOBAL_DATUMS =
  /wgs(19)?84|worldgeodeticsystem1984|etrs|europeanterrestrial|nad(19)?83|northamerican(datum)?1983|gda(19)?94|gda2020|geocentricdatumofaustralia|sirgas|rgf(19)?93|reseaugeodesiquefrancais|nzgd2000|jgd20|sweref99|china2000/;
/** OGC's own codes in degrees, and EPSG's block of geographic ones, such as 4326. */
const GEOGRAPHIC_CODE = /CRS:?(84|83|27)|EPSG\b.*\b4[0-3]\d\d$|EPSG\b.*\b(46[0-3]\d|4674|4490|4979|6318|6668|7844)$/i;
const GLOBAL_DEGREES = /CRS:?8[34]|^EPSG:(4326|4258|4269|4283|4674|4490|4979|6318|6668|7844)$/i;
const WEB_MERCATOR = /^EPSG:3857$|web.mercator|pseudo.mercator/i;

/** Runs of EPSG codes whose last two digits are a UTM zone: the first, the last, and the rest of the definition. */
const UTM_CODES: readonly (readonly [number, number, string])[] = [
  [32601, 32660, "+datum=WGS84"],
  [32701, 32760, "+south +datum=WGS84"],
  [25828, 25837, "+ellps=GRS80"],
  [26901, 26923, "+ellps=GRS80"],
  [28348, 28358, "+south +ellps=GRS80"],
];

export const WGS84: System = { name: "WGS 84", definition: "EPSG:4326", isGeographic: true, datum: GLOBAL };

export function systemOf(stated: string): System {
  const text = stated.trim();
  if (text.startsWith("+")) {
    const datum = /\+(?:datum|ellps)=(\S+)/.exec(text)?.[1] ?? "WGS84";
    const isGlobal = /^(WGS84|GRS80|NAD83)$/i.test(datum) && !/\+(towgs84=\S*[1-9]|nadgrids=|[aR]=)/.test(text);
    const isGeographic = /\+proj=(longlat|latlong|lonlat|latlon)\b/.test(text);
    return { name: text, definition: text, isGeographic, datum: isGlobal ? GLOBAL : text };
  }
  if (text.includes("[")) return systemOfWkt(text);
  const code = /^(?:.*EPSG\b.*\b)?(\d{4,6})$/i.exec(text)?.[1];
  const name = code === undefined ? text : `EPSG:${code}`;
  if (GLOBAL_DEGREES.test(name)) return { ...WGS84, name: /CRS:?84/i.test(name) ? WGS84.name : name };
  if (name === "EPSG:3857") return { name, definition: name, isGeographic: false, datum: GLOBAL };
  const run = UTM_CODES.find(
    ([first, last]: readonly [number, number, string]): boolean => first <= Number(code) && Number(code) <= last,
  );
  if (run === undefined) return { name, isGeographic: GEOGRAPHIC_CODE.test(name) };
  const definition = `+proj=utm +zone=${Number(code) % 100} ${run[2]} +units=m`;
  return { name, definition, isGeographic: false, datum: GLOBAL };
}

function systemOfWkt(text: string): System {
  const name = /(?:PROJ|GEOG)CR?S\s*\[\s*"([^"]*)"/i.exec(text)?.[1] ?? /"([^"]*)"/.exec(text)?.[1] ?? "unnamed";
  const datumName = /(?:DATUM|ENSEMBLE)\s*\[\s*"(?:D_)?([^"]*)"/i.exec(text)?.[1] ?? "";
  const datum = datumName.toLowerCase().replace(/[^a-z0-9]/g, "");
  return {
    name,
    definition: WEB_MERCATOR.test(name) ? "EPSG:3857" : text,
    isGeographic: /GEOGCR?S\s*\[/i.test(text) && !/PROJCR?S\s*\[/i.test(text),
    datum: GLOBAL_DATUMS.test(datum) ? GLOBAL : datum,
  };
}

/** Its metres are not those on the ground, except at the equator. */
export function isWebMercator({ definition }: System): boolean {
  return definition === "EPSG:3857";
}

/** The UTM zone of WGS 84 that holds a place. */
export function utmAt(longitude: number, latitude: number): System {
  const zone = (Math.floor((longitude + 540) / 6) % 60) + 1;
  return systemOf(`EPSG:${(latitude < 0 ? 32700 : 32600) + zone}`);
}
