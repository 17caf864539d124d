// Writes out what a problem says of whole layers and of properties, as values for each region, line and point.

import { MonomeshError, type Place } from "../../base/errors.ts";
import { labelsInUse } from "../../mesh/labels.ts";
import { type AnyMesh, type Group, type Label, type Labelling, labelName } from "../../mesh/mesh.ts";
import { GroupIndex } from "../../problem/binding/groups.ts";
import { describePath } from "../../problem/key-path.ts";
import type { CheckedProblem, KeyPath, Problem } from "../../problem/problem.ts";
import {
  coefficientsOf,
  firstProperty,
  REGIONAL_KEYS,
  replaceProperties,
  withStandIns,
} from "../../problem/properties.ts";
import type { Host } from "../host.ts";
import type { OpenProblem } from "../input/open.ts";
import { type NamedFeature, numberAt } from "./features.ts";
import { combineLayers, openDomainFiles } from "./load.ts";
import type { LayeredOutline } from "./outline.ts";

type Entries = Readonly<Record<string, unknown>>;

/** The groups of a mesh that one map of the problem gives values to. */
class Targets {
  readonly index: GroupIndex;
  /** By the index of their label. Only those that the mesh uses. */
  readonly used: Map<number, { readonly name: string; readonly features: readonly NamedFeature[] }> = new Map();
  readonly stems: Set<string>;
  readonly noun: "region" | "boundary";

  constructor(tables: readonly Labelling[], features: LayeredOutline["regions"], noun: "region" | "boundary") {
    this.noun = noun;
    // An edge may be in several groups, such as a river along the boundary, and each takes its own value.
    const labels: Label[] = [];
    for (const table of tables) {
      const isUsed = labelsInUse(table);
      table.labels.forEach((label: Label, at: number): void => {
        for (const part of noun === "region" ? [label] : label.map((group: Group): Label => [group])) {
          const name = part.find((group: Group): boolean => features.has(group.name ?? ""))?.name ?? labelName(part);
          if (isUsed[at]) this.used.set(labels.length, { name, features: features.get(name) ?? [] });
          labels.push(part);
        }
      });
    }
    this.index = new GroupIndex(labels, noun);
    this.stems = new Set([...features.values()].map(([first]: readonly NamedFeature[]): string => stemOf(first)));
  }
}

function stemOf({ layer }: NamedFeature): string {
  return layer.stem.toLowerCase();
}

/** `known` is the layers if the mesh was just made of them. Otherwise they are read, if the problem needs them. */
export async function withAttributes(
  host: Host,
  source: OpenProblem,
  mesh: AnyMesh,
  known?: LayeredOutline,
): Promise<OpenProblem> {
  const { problem } = source;
  const typed = firstProperty(coefficientsOf(problem.data));
  if (typed === undefined && !Array.isArray(problem.data.domain?.file)) return source;
  if (known !== undefined) return { ...source, problem: expandProblem(problem, mesh, known) };
  const layers = await openDomainFiles(source);
  if (!Array.isArray(layers)) {
    const reason = `${typed} is a property of a feature, but ${layers.file} is no GIS layer.`;
    throw new MonomeshError("invalid-problem", reason, problem.locate(["domain", "file"]));
  }
  return { ...source, problem: expandProblem(problem, mesh, await combineLayers(host, problem, layers)) };
}

function isMap(value: unknown): value is Entries {
  return typeof value === "object" && value !== null;
}

function expandProblem(problem: CheckedProblem, mesh: AnyMesh, layers: LayeredOutline): CheckedProblem {
  const regions = new Targets([mesh.regions], layers.regions, "region");
  const markers = new Targets([mesh.lines, mesh.points], layers.markers, "boundary");
  /** From the path of each entry that is written out to that of the entry that it came from. */
  const origins = new Map<string, KeyPath>();
  const data: Record<string, unknown> = {
    ...problem.data,
    ...(problem.data.time && { time: { ...problem.data.time } }),
  };

  const expand = (entries: Entries, path: KeyPath, targets: Targets, isWhole: boolean): Entries => {
    const originOf = (key: string): KeyPath =>
      isWhole ? path.slice(0, targets === regions ? -1 : undefined) : [...path, key];
    return expandEntries(problem, entries, targets, originOf, (name: string, key: string): void => {
      origins.set(JSON.stringify([...path, name]), originOf(key));
    });
  };
  for (const path of REGIONAL_KEYS) {
    const holder = path.length === 1 ? data : data[path[0]];
    const key = path[path.length - 1];
    const value = isMap(holder) ? holder[key] : undefined;
    const listed = isMap(value) && isMap(value.regions) ? value.regions : undefined;
    if (!isMap(holder) || (listed === undefined && firstProperty(value) === undefined)) continue;
    const entries = expand(listed ?? { default: value }, [...path, "regions"], regions, listed === undefined);
    Object.assign(holder, { [key]: { regions: entries } });
  }
  const { boundary } = data;
  if (isMap(boundary)) data.boundary = expand(boundary, ["boundary"], markers, false);
  else if (firstProperty(boundary) !== undefined) expand({ default: boundary }, ["boundary"], markers, true);

  const locate = (path: KeyPath, offset?: number): Place => {
    for (let length = 2; length <= path.length; length++) {
      const origin = origins.get(JSON.stringify(path.slice(0, length)));
      if (origin !== undefined) return problem.locate([...origin, ...path.slice(length)]);
    }
    return problem.locate(path, offset);
  };
  // Each value has kept its form, or has become a map by region of values of that form.
  return { data: data as Problem, locate };
}

/** A group's own entry holds before its layer's, and that before the default. */
function expandEntries(
  { locate }: CheckedProblem,
  entries: Entries,
  { index, used, stems, noun }: Targets,
  originOf: (key: string) => KeyPath,
  onWritten: (name: string, key: string) => void,
): Entries {
  const result = new Map<string, unknown>();
  const own = new Map<number, string>();
  const byLayer = new Map<string, string>();
  let fallback: string | undefined;
  const reject = (key: string, reason: string): never => {
    throw new MonomeshError("invalid-problem", `${describePath(originOf(key))}: ${reason}`, locate(originOf(key)));
  };
  for (const [key, form] of Object.entries(entries)) {
    const typed = firstProperty(form);
    const labels = index.labelsOf(key);
    if (key.toLowerCase() === "default") {
      if (typed === undefined) result.set(key, form);
      else if (noun === "region") fallback = key;
      else reject(key, `the boundary as a whole has no ${typed}. Give it under the name of a layer, line or point.`);
    } else if (labels.length === 0 && stems.has(key.toLowerCase())) byLayer.set(key.toLowerCase(), key);
    else {
      for (const label of labels) own.set(label, key);
      // A key that names nothing stays, for the error that lists what there is.
      if (typed === undefined || labels.length === 0) result.set(key, withStandIns(form));
    }
  }
  for (const [label, { name, features }] of used) {
    const key = own.get(label) ?? (features.length > 0 ? byLayer.get(stemOf(features[0])) : undefined) ?? fallback;
    if (key === undefined || (own.has(label) && firstProperty(entries[key]) === undefined)) continue;
    const where = describePath(originOf(key));
    const advice = `It is needed for ${where}; or give "${name}" a value of its own${noun === "region" ? ' under "regions"' : ""}.`;
    const numberFor = (property: string, typed: string): string => {
      if (features.length === 0) reject(key, `the ${noun} "${name}" is no feature of a layer, so it has no ${typed}.`);
      return `(${sharedNumber(features, property, advice)})`;
    };
    result.set(name, replaceProperties(entries[key], numberFor));
    onWritten(name, key);
  }
  return Object.fromEntries(result);
}

/** Features of one name are one group, which has one value. */
function sharedNumber([first, ...others]: readonly NamedFeature[], property: string, advice: string): number {
  const value = numberAt(first, property, advice);
  const odd = others.find((feature: NamedFeature): boolean => numberAt(feature, property, advice) !== value);
  if (odd === undefined) return value;
  const values = `${value} and ${numberAt(odd, property, advice)}`;
  const reason = `${first.owner} and ${odd.owner} have one name, but differ in "${property}": ${values}. Choose a property that tells them apart as the file's "name".`;
  throw new MonomeshError("invalid-problem", reason, { file: first.layer.file });
}
