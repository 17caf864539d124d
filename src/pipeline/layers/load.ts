import { MonomeshError } from "../../base/errors.ts";
import { didYouMean, listWords } from "../../base/suggest.ts";
import type { Layer, LayerFeature } from "../../contract/layer.ts";
import { withEnding } from "../../io/file-access.ts";
import { labelsInUse } from "../../mesh/labels.ts";
import { type Label, labelName, type Mesh } from "../../mesh/mesh.ts";
import type { Polygon } from "../../mesh/outline.ts";
import type { CheckedProblem, DomainLayer, KeyPath } from "../../problem/problem.ts";
import { widthOf } from "../../triangulate/snap/join.ts";
import { SNAP_CAP } from "../../triangulate/snap/precision.ts";
import type { Host } from "../host.ts";
import type { NamedContent, OpenProblem } from "../input/open.ts";
import { keyOf, listProperties, type NamedFeature, nameFeatures, type OpenLayer } from "./features.ts";
import { type LayeredOutline, outlineOf } from "./outline.ts";
import { inOneSystem } from "./project.ts";

export interface LoadedLayers extends LayeredOutline {
  /** The default snapping distance, if the coordinates no longer show how they were rounded. */
  readonly snap?: number;
}

interface Entry extends DomainLayer {
  readonly key: KeyPath;
  readonly content: NamedContent;
}

/** What `domain.file` names: layers, or one file of another kind. */
export async function openDomainFiles(source: OpenProblem): Promise<OpenLayer[] | NamedContent> {
  const { data, locate } = source.problem;
  const { file = [], name, project } = data.domain ?? {};
  const contents = new Map<string, NamedContent>();
  const entries: Entry[] = [];
  for (const [at, item] of [file].flat().entries()) {
    const given = typeof item === "string" ? { file: item } : item;
    const key = typeof file === "string" ? ["domain", "file"] : ["domain", "file", at];
    const content = contents.get(given.file) ?? (await source.open(key, given.file));
    contents.set(given.file, content);
    if (content.kind !== "layers" && typeof file === "string" && (name ?? project) === undefined) return content;
    entries.push({ ...given, key, content });
  }
  const layers = entries.map((entry: Entry): OpenLayer => chooseLayer(source.problem, entry));
  if (name === undefined) return layers;
  if (!layers.some((layer: OpenLayer): boolean => hasProperty(layer, name))) {
    throw new MonomeshError("invalid-problem", describeAbsence(layers, name), locate(["domain", "name"]));
  }
  return layers.map(
    (layer: OpenLayer): OpenLayer =>
      layer.nameBy === undefined && hasProperty(layer, name) ? { ...layer, nameBy: name } : layer,
  );
}

function hasProperty({ features }: Layer, property: string): boolean {
  return features.some((feature: LayerFeature): boolean => keyOf(feature, property) !== undefined);
}

function describeAbsence(layers: readonly OpenLayer[], property: string): string {
  const files = listWords(layers.map(({ file }: OpenLayer): string => file));
  const features = layers.flatMap((layer: OpenLayer): readonly LayerFeature[] => layer.features);
  return `no feature of ${files} has the property "${property}".${listProperties(features, property)}`;
}

function chooseLayer({ locate }: CheckedProblem, { key, content, layer: wanted, name, as }: Entry): OpenLayer {
  const reject = (reason: string, ...inner: KeyPath): never => {
    throw new MonomeshError("invalid-problem", reason, locate([...key, ...inner]));
  };
  const path = content.file;
  if (content.kind !== "layers") {
    return reject(`${path} is no GIS layer. A list of files, "name" and "project" are for GeoJSON and shapefiles.`);
  }
  const stemOf = (layer: Layer): string => withEnding(layer.name ?? path, "").replace(/^.*[/\\]/, "");
  const names = content.layers.map((layer: Layer): string => withEnding(layer.name ?? stemOf(layer), ""));
  const isWanted = (layer: Layer, at: number): boolean =>
    wanted === undefined ||
    [stemOf(layer), names[at], layer.name].some((one?: string): boolean => one?.toLowerCase() === wanted.toLowerCase());
  const matches = content.layers.filter(isWanted);
  if (matches.length === 0) {
    reject(`${path} has no layer "${wanted}".${didYouMean(wanted ?? "", names)} It has: ${listWords(names)}.`, "layer");
  }
  if (matches.length > 1) {
    const example = `{ file: ${path}, layer: ${names[0]} }`;
    reject(`${path} has several layers: ${listWords(names)}. List those to use under domain.file, as ${example}.`);
  }
  const [found] = matches;
  const file = found.name === undefined ? path : `${path}/${found.name}`;
  const layer = { ...found, file, path, stem: stemOf(found), nameBy: name, role: as };
  if (name !== undefined && !hasProperty(layer, name)) reject(describeAbsence([layer], name), "name");
  return layer;
}

/** The outline of the layers, in one coordinate system. */
export async function combineLayers(
  host: Host,
  problem: CheckedProblem,
  given: readonly OpenLayer[],
): Promise<LoadedLayers> {
  const { layers, units, snap } = await inOneSystem(host, problem, given);
  const { outline, regions, markers } = outlineOf(layers, nameFeatures(host, layers));
  const width = widthOf(outline.polygons.map(({ shell }: Polygon): Float64Array => shell.coords));
  return { outline: { ...outline, units }, regions, markers, snap: snap && Math.min(snap, SNAP_CAP * width) };
}

/** A map of zones often reaches beyond the domain. That they cover the first layer is no news. */
export function warnOfVanishedRegions(host: Host, { regions }: LayeredOutline, mesh: Mesh): void {
  const isUsed = labelsInUse(mesh.regions);
  const present = new Set(
    mesh.regions.labels.filter((_: Label, at: number): boolean => isUsed[at] === 1).map(labelName),
  );
  const [[base] = []] = regions.values();
  const lost = [...regions].filter(
    ([name, [{ layer }]]: [string, readonly NamedFeature[]]): boolean => !present.has(name) && layer !== base.layer,
  );
  if (lost.length === 0) return;
  const [[, [{ owner, layer }]]] = lost;
  host.warn(
    `regions outside the domain or under later ones (${lost.length}) are left out, first ${owner} of ${layer.file}; ` +
      '"as: domain" adds the polygons of a file to the domain',
  );
}
