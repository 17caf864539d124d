import { MonomeshError, type Place } from "../../base/errors.ts";
import type { CheckedProblem, Formula, KeyPath, Overrides } from "../problem.ts";
import { conform } from "./conform.ts";
import { FILE_SCHEMA } from "./schema.ts";

/** A piece of a flag's value, and where in that value it starts. */
interface Substring {
  readonly text: string;
  readonly start: number;
}

function splitOutsideBrackets(text: string): Substring[] {
  const pieces: Substring[] = [];
  let depth = 0;
  let start = 0;
  for (let at = 0; at <= text.length; at++) {
    if (text[at] === "(" || text[at] === "[") depth++;
    else if (text[at] === ")" || text[at] === "]") depth--;
    else if (at === text.length || (text[at] === "," && depth <= 0)) {
      pieces.push({ text: text.slice(start, at), start });
      start = at + 1;
    }
  }
  return pieces;
}

/** Reads `NAME=VALUE`; `x == 1` is a formula. */
function assignmentIn({ text, start }: Substring): [string, Substring] | undefined {
  const match = /^([^=<>!()]+)=(?!=)/.exec(text);
  if (match === null) return undefined;
  return [match[1].trim(), { text: text.slice(match[0].length), start: start + match[0].length }];
}

/** What values without keys stand for, by their number. */
const PLAIN_KEYS: readonly (readonly string[])[] = [[""], ["xx", "xy", "yy"], ["xx", "xy", "xz", "yy", "yz", "zz"]];

/** The formulas of `--diffusion` by key, or by the empty key if it is a single one. */
function diffusionPieces(flag: string): Map<string, Substring> {
  const pieces = splitOutsideBrackets(flag);
  const named = pieces
    .map(assignmentIn)
    .filter((entry?: [string, Substring]): entry is [string, Substring] => entry !== undefined);
  const byKey = new Map(
    named.map(([key, piece]: [string, Substring]): [string, Substring] => [key.toLowerCase(), piece]),
  );
  if (byKey.size === pieces.length) return byKey;

  const keys = PLAIN_KEYS.find(({ length }: readonly string[]): boolean => length === pieces.length);
  if (named.length === 0 && keys !== undefined)
    return new Map(keys.map((key: string, at: number): [string, Substring] => [key, pieces[at]]));
  const reason = `expected K, XX,XY,YY (XX,XY,XZ,YY,YZ,ZZ in a volume) or k1=...,k2=...,angle=... (or direction=NAME or direction=[X,Y]) or field=...,file=... with each key once, but got "${flag}".`;
  throw new MonomeshError("usage", reason, { file: "--diffusion" });
}

/** The formulas of `--set` by name; the last one for a name wins. */
export function settingsOf({ set = [] }: Overrides): Map<string, Substring> {
  const parse = (text: string): [string, Substring] => {
    const assignment = assignmentIn({ text, start: 0 });
    if (assignment !== undefined) return assignment;
    throw new MonomeshError("usage", `expected NAME=VALUE, but got "${text}".`, { file: "--set" });
  };
  return new Map(set.map(parse));
}

function textsOf(pieces: ReadonlyMap<string, Substring>): Record<string, Formula> {
  return Object.fromEntries(
    Array.from(pieces, ([key, { text }]: [string, Substring]): [string, string] => [key, text]),
  );
}

/** The items of a value such as `[1, x]`, if it is a list. */
function itemsOf(piece?: Substring): Substring[] | undefined {
  const match = piece && /^(\s*[[(])(.*)[\])]\s*$/s.exec(piece.text);
  if (!match) return undefined;
  const first = piece.start + match[1].length;
  return splitOutsideBrackets(match[2]).map(
    ({ text, start }: Substring): Substring => ({ text, start: first + start }),
  );
}

/** All values are text, so `metric` is made a truth value, `direction` perhaps a list, and names lose the space round them. */
function formOf(pieces: ReadonlyMap<string, Substring>): Record<string, unknown> {
  const form: Record<string, unknown> = textsOf(pieces);
  for (const key of ["field", "file", "metric", "direction"]) {
    const text = pieces.get(key)?.text.trim();
    if (text === undefined) continue;
    form[key] = key === "metric" && /^(true|false)$/i.test(text) ? text.toLowerCase() === "true" : text;
  }
  const items = itemsOf(pieces.get("direction"));
  if (items !== undefined) form.direction = items.map(({ text }: Substring): string => text);
  return form;
}

function placeInFlag(flag: string, piece?: Substring, offset = 0): Place {
  return piece === undefined ? { file: flag } : { file: flag, column: piece.start + offset + 1 };
}

/** The problem with the flags in place of its own keys. Faults in them are then located in the flag. */
export function applyOverrides(problem: CheckedProblem, overrides: Overrides): CheckedProblem {
  const { elements, scheme, condition, mesh, snap, nameBy, project, mass, timeStep } = overrides;
  const settings = settingsOf(overrides);
  const pieces = overrides.diffusion === undefined ? undefined : diffusionPieces(overrides.diffusion);
  const diffusion = pieces && (pieces.get("")?.text ?? formOf(pieces));
  const flags = new Map(Object.entries({ diffusion, elements, scheme, condition, mesh, mass }));

  const locate = (path: KeyPath, offset?: number): Place => {
    const [key, inner = ""] = path.map(String);
    if (key === "let" && settings.has(inner)) return placeInFlag(`--set ${inner}`, settings.get(inner), offset);
    if (key === "domain" && inner === "snap" && snap !== undefined) return placeInFlag("--snap");
    if (key === "domain" && inner === "name" && nameBy !== undefined) return placeInFlag("--name-by");
    if (key === "domain" && inner === "project" && project !== undefined) return placeInFlag("--project");
    if (key === "time" && inner === "step" && timeStep !== undefined) return placeInFlag("--time-step");
    if (flags.get(key) === undefined) return problem.locate(path, offset);
    const piece = key === "diffusion" ? pieces?.get(inner) : undefined;
    return placeInFlag(`--${key}`, itemsOf(piece)?.[Number(path[2])] ?? piece, offset);
  };

  const data = { ...problem.data, ...conform(FILE_SCHEMA, Object.fromEntries(flags), locate) };
  if (elements !== undefined) delete data.size;
  const { domain } = conform(FILE_SCHEMA, { domain: { snap, name: nameBy, project } }, locate);
  if (data.domain !== undefined) data.domain = { ...data.domain, ...domain };
  else if ((nameBy ?? project) !== undefined) {
    const flag = project === undefined ? "--name-by" : "--project";
    throw new MonomeshError("usage", "this is for GeoJSON and shapefiles, not for a mesh.", placeInFlag(flag));
  }
  if (timeStep !== undefined)
    data.time = { ...data.time, ...conform(FILE_SCHEMA, { time: { step: timeStep } }, locate).time };
  if (settings.size > 0) {
    // A name keeps its place in `let`; new names come first, so that all formulas can use them.
    const added = new Map(settings);
    for (const name of Object.keys(data.let ?? {})) added.delete(name);
    data.let = { ...textsOf(added), ...data.let, ...textsOf(settings) };
  }
  return { data, locate };
}
