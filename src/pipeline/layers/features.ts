// Names the features of layers, and reads their properties.

import { MonomeshError } from "../../base/errors.ts";
import { didYouMean, freeName, listWords } from "../../base/suggest.ts";
import type { Layer, LayerFeature } from "../../contract/layer.ts";
import type { DomainLayer } from "../../problem/problem.ts";
import type { Host } from "../host.ts";

/** A layer, and what the problem says of it. */
export interface OpenLayer extends Layer {
  /** How messages refer to it. */
  readonly file: string;
  /** The path of the file that holds it. */
  readonly path: string;
  /** What a problem's keys call it. */
  readonly stem: string;
  /** The property that names its features. */
  readonly nameBy?: string;
  readonly role?: DomainLayer["as"];
}

export interface NamedFeature extends LayerFeature {
  readonly layer: OpenLayer;
  readonly name?: string;
  /** How messages refer to it within its file. */
  readonly owner: string;
}

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
/** Names that mean something else in a problem. */
const RESERVED = /^default$/i;

/** The feature's own spelling of a property, which may differ in letter case. */
export function keyOf({ properties }: LayerFeature, property: string): string | undefined {
  if (Object.hasOwn(properties, property) && properties[property] !== null) return property;
  const fold = (text: string): string => text.trim().normalize().toLowerCase();
  const matches = Object.keys(properties).filter((key: string): boolean => fold(key) === fold(property));
  return matches.find((key: string): boolean => properties[key] !== null) ?? matches[0];
}

function textOf(value: unknown): string | undefined {
  if (typeof value !== "string" && typeof value !== "number") return undefined;
  return String(value).replaceAll("\0", "").trim().normalize() || undefined;
}

function textAt(feature: LayerFeature, property: string): string | undefined {
  const key = keyOf(feature, property);
  return key === undefined ? undefined : textOf(feature.properties[key]);
}

/** The end of a message about a property that is not there. */
export function listProperties(features: readonly LayerFeature[], wanted: string): string {
  const keys = [...new Set(features.flatMap(({ properties }: LayerFeature): string[] => Object.keys(properties)))];
  if (keys.length === 0) return " There are no properties.";
  return `${keys.includes(wanted) ? "" : didYouMean(wanted, keys)} The properties are: ${listWords(keys)}.`;
}

/** A property as a number, which may be stored as text. `advice` ends the message if there is none. */
export function numberAt(feature: NamedFeature, property: string, advice: string): number {
  const key = keyOf(feature, property);
  const text = textAt(feature, property);
  if (text !== undefined && DECIMAL.test(text) && Number.isFinite(Number(text))) return Number(text);
  const value = key === undefined ? undefined : feature.properties[key];
  const fault =
    key === undefined
      ? `has no property "${property}"`
      : value === null || String(value).trim() === ""
        ? `has no value for "${key}"`
        : `has ${JSON.stringify(value).slice(0, 60)} for "${key}", which is no number`;
  const reason = `${feature.owner} ${fault}.${listProperties([feature], key ?? property)} ${advice}`;
  throw new MonomeshError("invalid-problem", reason, { file: feature.layer.file });
}

/** The features that have a geometry. Among several layers each has a name, and no name is in two layers. */
export function nameFeatures(host: Host, layers: readonly OpenLayer[]): NamedFeature[] {
  const isAlone = layers.length === 1;
  const byLayer = layers.map((layer: OpenLayer): NamedFeature[] => withGivenNames(host, layer, isAlone));
  if (isAlone) return byLayer[0];
  const taken = new Set(byLayer.flat().map(({ name }: NamedFeature): string | undefined => name));
  const earlier = new Set<string | undefined>();
  const claim = (wanted: string): string => {
    const name = freeName(wanted, taken);
    taken.add(name);
    return name;
  };
  return byLayer.flatMap((features: readonly NamedFeature[], at: number): NamedFeature[] => {
    const { file, stem } = layers[at];
    const renamed = new Map<string, string>();
    const named = features.map((feature: NamedFeature): NamedFeature => {
      const { name, number } = feature;
      if (name === undefined) return { ...feature, name: claim(features.length === 1 ? stem : `${stem}-${number}`) };
      if (!earlier.has(name) && !RESERVED.test(name)) return feature;
      if (!renamed.has(name)) renamed.set(name, claim(`${stem}-${name}`));
      return { ...feature, name: renamed.get(name) };
    });
    for (const { name } of named) earlier.add(name);
    const changes = Array.from(renamed, ([from, to]: [string, string]): string => `"${from}" is "${to}"`);
    if (changes.length > 0) host.warn(`${file}: names that are in use already are changed: ${listWords(changes)}`);
    return named;
  });
}

/** Identifiers name only a layer that is alone: most layers count theirs from 1. */
function withGivenNames(host: Host, layer: OpenLayer, isAlone: boolean): NamedFeature[] {
  const { file, nameBy } = layer;
  const all = layer.features.map((feature: LayerFeature): NamedFeature => {
    const id = isAlone && nameBy === undefined ? (textOf(feature.id) ?? textAt(feature, "id")) : undefined;
    const name = textAt(feature, nameBy ?? "name") ?? id;
    const place = feature.number === undefined ? "the geometry" : `feature ${feature.number}`;
    return { ...feature, layer, name, owner: name === undefined ? place : `${place} (${JSON.stringify(name)})` };
  });
  const isEmpty = ({ shapes }: NamedFeature): boolean =>
    shapes.polygons.length + shapes.lines.length + shapes.points.length === 0;
  const empty = all.filter(isEmpty);
  if (all.length === 0) host.warn(`${file}: the layer has no features`);
  if (empty.length > 0) {
    host.warn(`${file}: features without a geometry (${empty.length}) are left out, first ${empty[0].owner}`);
  }
  const features = all.filter((feature: NamedFeature): boolean => !isEmpty(feature));
  const unnamed = features.filter(({ name }: NamedFeature): boolean => name === undefined);
  if (nameBy !== undefined && unnamed.length > 0) {
    host.warn(`${file}: features without a "${nameBy}" (${unnamed.length}) go by number, first ${unnamed[0].owner}`);
  }
  return features;
}
