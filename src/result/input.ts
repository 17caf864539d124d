import type { Problem } from "../problem/problem.ts";

/** A value of a problem, as JSON holds it. */
export type GivenValue = number | string | boolean | readonly GivenValue[] | { readonly [key: string]: GivenValue };

/** What a result is about. */
export interface InputRecord {
  /** The path as it was given. Absent if the input was an object. */
  readonly file?: string;
  /** The mesh file that the problem or `--mesh` names. */
  readonly mesh?: string;
  /** The text of `--diffusion`, or else the problem's value. Absent if an isotropic tensor was assumed. */
  readonly diffusion?: GivenValue;
  /** The names under `let` on which the tensor depends, with `--set` applied. */
  readonly let?: Readonly<Record<string, GivenValue>>;
}

export const ASSUMED_TENSOR = "No diffusion tensor was given, so an isotropic one is assumed.";

const NAME = /[\p{L}_][\p{L}\p{N}_]*/gu;
/** A tensor for each of a thousand regions must not fill the screen. */
const LONGEST_DESCRIPTION = 240;

function asGiven(value: unknown): GivenValue {
  const named = (_key: string, part: unknown): unknown => (typeof part === "function" ? "(function)" : part);
  return JSON.parse(JSON.stringify(value, named));
}

function namesIn(value: GivenValue): string[] {
  if (typeof value === "object") return Object.values(value).flatMap(namesIn);
  return typeof value === "string" ? (value.match(NAME) ?? []) : [];
}

/** `flag` is the text that replaced the problem's tensor, if one did. */
export function recordInput(file: string | undefined, problem: Problem, flag?: string): InputRecord {
  const { mesh, diffusion } = problem;
  const files = { ...(file !== undefined && { file }), ...(typeof mesh === "string" && mesh !== file && { mesh }) };
  if (diffusion === undefined) return files;
  const needed = new Set(namesIn(asGiven(diffusion)));
  const used: [string, GivenValue][] = [];
  // A name may use only those before it.
  for (const [name, formula] of Object.entries(problem.let ?? {}).reverse()) {
    if (!needed.has(name)) continue;
    used.unshift([name, asGiven(formula)]);
    for (const other of namesIn(asGiven(formula))) needed.add(other);
  }
  return { ...files, diffusion: flag ?? asGiven(diffusion), ...(used.length > 0 && { let: Object.fromEntries(used) }) };
}

function inWords(value: GivenValue): string {
  if (typeof value !== "object") return String(value).replace(/\s+/g, " ").trim();
  if (Array.isArray(value)) return `[${value.map(inWords).join(", ")}]`;
  const entry = ([key, part]: [string, GivenValue]): string =>
    typeof part === "object" && !Array.isArray(part) ? `${key} (${inWords(part)})` : `${key}=${inWords(part)}`;
  return Object.entries(value).map(entry).join(", ");
}

export function describeTensor({ diffusion, let: names }: InputRecord): string {
  if (diffusion === undefined) return "none was given, so an isotropic one is assumed";
  const text = inWords(diffusion) + (names ? `, with ${inWords(names)}` : "");
  return text.length > LONGEST_DESCRIPTION ? `${text.slice(0, LONGEST_DESCRIPTION)}... (the JSON has it all)` : text;
}

export function describeFiles({ file, mesh }: InputRecord): string | undefined {
  return file !== undefined && mesh !== undefined ? `${file}, with the mesh ${mesh}` : (file ?? mesh);
}
