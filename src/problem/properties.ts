// In a formula, `$K` or `${any name}` is a property of the feature that a region, line or point was made of.

import { MonomeshError } from "../base/errors.ts";
import { describePath } from "./key-path.ts";
import type { CheckedProblem, KeyPath, Problem } from "./problem.ts";

const REFERENCE = /\$(?:\{([^}]+)\}|([\p{L}\p{N}_]+))/gu;
/** Keys whose texts are no formulas. */
const NAME_KEYS = ["file", "field", "order"];

/** The keys that take values by region. */
export const REGIONAL_KEYS: readonly KeyPath[] = [
  ["diffusion"],
  ["velocity"],
  ["reaction"],
  ["storage"],
  ["source"],
  ["time", "initial"],
];

/** A copy of part of a problem, with each reference in its formulas replaced. */
export function replaceProperties<Value>(value: Value, replace: (property: string, typed: string) => string): Value {
  const inText = (typed: string, braced?: string, bare?: string): string => replace(braced ?? bare ?? "", typed);
  const walk = (item: unknown, isByName: boolean): unknown => {
    if (typeof item === "string") return item.replace(REFERENCE, inText);
    if (Array.isArray(item)) return item.map((part: unknown): unknown => walk(part, false));
    if (typeof item !== "object" || item === null) return item;
    const inEntry = ([key, part]: [string, unknown]): [string, unknown] => [
      key,
      !isByName && NAME_KEYS.includes(key) ? part : walk(part, key === "regions"),
    ];
    return Object.fromEntries(Object.entries(item).map(inEntry));
  };
  // Texts are replaced by texts, so the type holds.
  return walk(value, false) as Value;
}

/** The first reference in part of a problem, as it was typed. */
export function firstProperty(value: unknown): string | undefined {
  let first: string | undefined;
  replaceProperties(value, (_property: string, typed: string): string => {
    first ??= typed;
    return typed;
  });
  return first;
}

/** For checking formulas before the layers are read: x stands in for each property, and columns stay as they are. */
export function withStandIns<Value>(value: Value): Value {
  return replaceProperties(value, (_property: string, typed: string): string => " x".padEnd(typed.length));
}

/** The parts of a problem in which properties may stand. */
export function coefficientsOf({ diffusion, velocity, reaction, storage, source, time, boundary }: Problem): Problem {
  return { diffusion, velocity, reaction, storage, source, time, boundary };
}

/** Refuses a property where there is no feature to take it from. */
export function checkProperties({ data, locate }: CheckedProblem): void {
  const refuse = (value: unknown, path: KeyPath, advice: string): void => {
    const typed = firstProperty(value);
    if (typed === undefined) return;
    const reason = `${describePath(path)}: ${typed} is a property of a feature, ${advice}.`;
    throw new MonomeshError("invalid-problem", reason, locate(path));
  };
  const inPlace = "and can stand only in the coefficients of regions, and under boundary for lines and points";
  for (const [name, formula] of Object.entries(data.let ?? {})) refuse(formula, ["let", name], inPlace);
  refuse(data.size, ["size"], inPlace);
  if (data.domain?.file !== undefined) return;
  for (const [key, value] of Object.entries(coefficientsOf(data)))
    refuse(value, [key], "but domain.file names no layer");
}
