import {
  decodeText,
  type FileContent,
  type InputFile,
  type LayerFeature,
  MonomeshError,
  type ReadContext,
  type Reader,
} from "monomesh/core";
import { listOf, shapesOf, typeOf } from "./geometry.ts";
import { member, outermostMembers, parseJson } from "./json.ts";

const TYPES = /^\s*((multi)?(point|linestring|polygon)|feature(collection)?|geometrycollection|topology)\s*$/i;
/** Members come in any order, so "type" may lie beyond the start of the file. */
const DEFINING_MEMBERS = ["features", "geometry", "geometries", "coordinates", "properties"];
const NON_ASCII = /\P{ASCII}/u;

interface GeoFeature extends LayerFeature {
  /** How messages refer to it. */
  readonly owner: string;
}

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
    const system = textOf(member(member(member(root, "crs"), "properties"), "name"));
    return { kind: "layers", layers: [{ features, system }] };
  },
};

function hasNonAsciiName({ id, properties }: GeoFeature): boolean {
  return [id, ...Object.values(properties)].some((value: unknown): boolean => NON_ASCII.test(textOf(value) ?? ""));
}

function featuresOf(root: unknown): GeoFeature[] {
  const type = typeOf(root);
  if (type === "topology") throw new MonomeshError("unsupported", "this is TopoJSON: convert it to GeoJSON");
  if (type === "featurecollection") return listOf(member(root, "features"), '"features"').map(featureOf);
  if (type === "feature") return [featureOf(root, 0)];
  return [{ owner: "the file", properties: {}, shapes: shapesOf(root, "the file") }];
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
  return {
    owner,
    number: index + 1,
    id: member(feature, "id"),
    properties: typeof properties === "object" ? { ...properties } : {},
    shapes,
  };
}

function textOf(value: unknown): string | undefined {
  if (typeof value !== "string" && typeof value !== "number") return undefined;
  return String(value).replaceAll("\0", "").trim().normalize() || undefined;
}
