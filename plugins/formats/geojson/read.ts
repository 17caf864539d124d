import {
  decodeText,
  type FileContent,
  type InputFile,
  MonomeshError,
  type ReadContext,
  type Reader,
} from "monomesh/core";
import { listOf, shapesOf, typeOf } from "./geometry.ts";
import { member, outermostMembers, parseJson } from "./json.ts";
import { type GeoFeature, outlineOf } from "./outline.ts";

const TYPES = /^\s*((multi)?(point|linestring|polygon)|feature(collection)?|geometrycollection|topology)\s*$/i;
/** Members come in any order, so "type" may lie beyond the start of the file. */
const DEFINING_MEMBERS = ["features", "geometry", "geometries", "coordinates", "properties"];
/** The names of reference systems in degrees: OGC's own, and EPSG's block of geographic ones, such as 4326. */
const GEOGRAPHIC = /CRS:?(84|83|27)|EPSG\b.*\b4[0-3]\d\d$|EPSG\b.*\b(46[0-3]\d|4674|4490|4979|6318|6668|7844)$/i;
const NON_ASCII = /\P{ASCII}/u;

export const geojsonReader: Reader = {
  id: "geojson",
  description: "GeoJSON",
  endings: [".geojson", ".json"],

  recognises(head: string): boolean {
    const members = outermostMembers(head);
    return TYPES.test(members.get("type") ?? "") || DEFINING_MEMBERS.some((key: string): boolean => members.has(key));
  },

  async read(file: InputFile, { warn }: ReadContext): Promise<FileContent> {
    const text = decodeText(file.bytes);
    const root = await parseJson(text);
    const features = featuresOf(root);
    // Only Latin-1, the last resort, gives one character a byte beyond ASCII. The file may be in any other code page.
    const guessed = text.length === file.bytes.length ? features.find(hasNonAsciiName) : undefined;
    if (guessed !== undefined && NON_ASCII.test(text)) {
      warn(`the file is not UTF-8 and is read as Latin-1: if the name of ${guessed.owner} is wrong, save it as UTF-8`);
    }
    const empty = features.filter(
      ({ shapes }: GeoFeature): boolean => shapes.polygons.length + shapes.lines.length + shapes.points.length === 0,
    );
    if (empty.length > 0) warn(`features without a geometry (${empty.length}) are left out, first ${empty[0].owner}`);
    const outline = outlineOf(features);
    if (outline.polygons.length === 0) {
      throw new MonomeshError("invalid-outline", "the file has no Polygon or MultiPolygon, so it gives no domain");
    }
    const crs = textOf(member(member(member(root, "crs"), "properties"), "name"));
    const units = crs === undefined ? "usually-degrees" : GEOGRAPHIC.test(crs) ? "degrees" : "lengths";
    return { kind: "outline", outline: { ...outline, units } };
  },
};

function hasNonAsciiName({ name }: GeoFeature): boolean {
  return NON_ASCII.test(name ?? "");
}

function featuresOf(root: unknown): GeoFeature[] {
  const type = typeOf(root);
  if (type === "topology") throw new MonomeshError("unsupported", "this is TopoJSON: convert it to GeoJSON");
  if (type === "featurecollection") return listOf(member(root, "features"), '"features"').map(featureOf);
  if (type === "feature") return [featureOf(root, 0)];
  return [{ owner: "the file", shapes: shapesOf(root, "the file") }];
}

function featureOf(feature: unknown, index: number): GeoFeature {
  const properties = member(feature, "properties");
  const name = textOf(member(properties, "name")) ?? textOf(member(feature, "id")) ?? textOf(member(properties, "id"));
  const owner = `feature ${index + 1}${name === undefined ? "" : ` (${JSON.stringify(name)})`}`;
  if (typeOf(feature) !== "feature" && member(feature, "geometry") === undefined) {
    throw new MonomeshError("invalid-file", `${owner} is no Feature: it has neither that type nor a "geometry"`);
  }
  const geometry = member(feature, "geometry");
  const shapes = geometry === undefined ? { polygons: [], lines: [], points: [] } : shapesOf(geometry, owner);
  return { owner, name, number: index + 1, shapes };
}

function textOf(value: unknown): string | undefined {
  if (typeof value !== "string" && typeof value !== "number") return undefined;
  return String(value).replaceAll("\0", "").trim().normalize() || undefined;
}
