import type { InferredOptionTypes, Options, PositionalOptions } from "yargs";

/** Spelled out, because loading the plugins would slow the help down. A test keeps it complete. */
const FORMATS = "gmsh (4.1), gmsh2 (2.2), gmsh-as-is, freefem, medit, triangle, tetgen, vtu, xdmf";

/** yargs gathers a repeated flag into an array. As is usual, the last one counts. */
function lastOf(value: string | string[]): string {
  return Array.isArray(value) ? value[value.length - 1] : value;
}

function textFlag(describe: string, group: string): Options & { coerce: typeof lastOf } {
  return { describe, group, type: "string", requiresArg: true, coerce: lastOf };
}

/** Parsed here because yargs would turn a slip into NaN without a word. */
function numberFlag(name: string, describe: string, group: string): Options & { coerce: (value: string) => number } {
  const coerce = (value: string | string[]): number => {
    const text = lastOf(value);
    if (text.trim() === "" || !Number.isFinite(Number(text)))
      throw new Error(`--${name} needs a number, not "${text}".`);
    return Number(text);
  };
  return { describe, group, coerce, requiresArg: true };
}

function listFlag(describe: string, group: string): Options & { type: "string"; array: true } {
  return { describe: `${describe}; may repeat`, group, type: "string", array: true, requiresArg: true };
}

const PROBLEM = "Problem (these override the file):";
const OUTPUT = "Output:";
const MESHING = "Meshing:";

/** What `init` writes and `run` reads, unless told otherwise. */
export const DEFAULT_PROBLEM = "problem.yaml";

export const INPUT = {
  describe: "A problem file (YAML or JSON), a mesh file or, to generate from, an outline",
  type: "string",
  demandOption: true,
} as const satisfies PositionalOptions;

export const COMMON_FLAGS = {
  diffusion: textFlag("K, or XX,XY,YY, or k1=1000,k2=1,angle=30*deg, with formulas; or field=NAME,file=F", PROBLEM),
  set: listFlag('NAME=VALUE for a name under "let"', PROBLEM),
  scheme: textFlag(
    "The discretisation: wg (weak Galerkin, the default in the plane) or p1 (linear finite elements, on volumes)",
    PROBLEM,
  ),
  condition: textFlag(
    "What the verdict goes by. wg: exact (the default), general, nonobtuse, full-system. p1: delaunay (the default in the plane), m-matrix (on volumes), nonobtuse. With velocity, reaction or time: m-matrix",
    PROBLEM,
  ),
  "time-step": numberFlag("time-step", "Test time steps of this length", PROBLEM),
  mass: textFlag("The mass matrix: consistent (the default) or lumped", PROBLEM),
  tolerance: numberFlag("tolerance", "A margin passes at minus this (default 1e-9)", PROBLEM),
  "merge-nodes": { describe: "Join the nodes of a given mesh that coincide", group: PROBLEM, type: "boolean" },
  plugin: listFlag("Load this plugin: a file such as ./mine.js, or a package", PROBLEM),
  out: listFlag("Write the mesh to this file", OUTPUT),
  format: textFlag(`The mesh format, if not by ending: ${FORMATS}`, OUTPUT),
  fields: listFlag("Add margins, tensor or solution to the mesh, with commas between", OUTPUT),
  report: listFlag("Write a report to this .html, .json, .csv, .md, .svg or .png file", OUTPUT),
  json: { describe: "Print the result as JSON instead of the summary", group: OUTPUT, type: "boolean" },
  verbose: { describe: "Add every condition, region and solve to the summary", group: OUTPUT, type: "boolean" },
  quiet: { describe: "Print neither the summary nor progress", group: OUTPUT, type: "boolean", alias: "q" },
} as const;

export const MESH_FLAG = { mesh: textFlag("The mesh file to work on", PROBLEM) } as const;

/** A bare 0.5 could be meant as a half or as half a percent. */
function shareOf(value: string | string[]): number {
  const text = lastOf(value).trim();
  const digits = /^(\d+\.?\d*|\.\d+)\s*%$/.exec(text === "0" ? "0%" : text)?.[1];
  const share = Number(`${digits}e-2`);
  if (!(share <= 1)) throw new Error(`--fail-over needs a percentage from 0% to 100%, such as 5%, not "${text}".`);
  return share;
}

export const FAIL_OVER_FLAG = {
  "fail-over": {
    describe: "Exit with 0 unless more than this share of a mesh's elements violate, such as 5%",
    group: OUTPUT,
    type: "string",
    requiresArg: true,
    coerce: shareOf,
  },
} as const;

export const WORST_CASE_FLAG = {
  "worst-case": textFlag("Write the boundary values that overshoot most to this .csv file", OUTPUT),
} as const;

export const BOUNDARY_VALUES_FLAG = {
  "boundary-values": textFlag("Solve with the values in this file, as --worst-case writes it, and no source", PROBLEM),
} as const;

export const GENERATING_FLAGS = {
  snap: numberFlag("snap", "Join features of an outline that are this close (default: their rounding error)", PROBLEM),
  "name-by": textFlag("The property that names the features of GeoJSON or a shapefile", PROBLEM),
  project: textFlag("Project longitude and latitude to metres: auto, utm, an EPSG code or a PROJ string", PROBLEM),
  elements: numberFlag("elements", "About how many elements to generate", PROBLEM),
} as const;

export const MESHING_FLAGS = {
  "lock-boundary": { describe: "Neither move nor split boundary and interface edges", group: MESHING, type: "boolean" },
  "smooth-angle": numberFlag(
    "smooth-angle",
    "Take boundaries and interfaces that bend by fewer degrees for smooth (0 to 60, default 0)",
    MESHING,
  ),
  "max-edge": numberFlag("max-edge", "Make no edge longer than this, in the units of the coordinates", MESHING),
  "max-elements": numberFlag("max-elements", "Stop at this many elements, with the best mesh so far", MESHING),
  "time-limit": numberFlag("time-limit", "Stop after this many seconds, with the best mesh so far", MESHING),
} as const;

export interface ConvertFlags extends Pick<Flags, "input" | "format" | "plugin" | "quiet" | "merge-nodes"> {
  readonly output: string;
}

/** The flags of any command, as parsed. */
export type Flags = { readonly input: string; readonly repair?: boolean } & Partial<
  InferredOptionTypes<
    typeof COMMON_FLAGS &
      typeof MESH_FLAG &
      typeof GENERATING_FLAGS &
      typeof MESHING_FLAGS &
      typeof FAIL_OVER_FLAG &
      typeof WORST_CASE_FLAG &
      typeof BOUNDARY_VALUES_FLAG
  >
>;
