import { MonomeshError } from "../base/errors.ts";
import { ELEMENT_LIMIT } from "../base/limits.ts";
import type { Plugin } from "../contract/plugin.ts";
import { ROUNDING_MARGIN } from "../field/right-angle.ts";
import type { FileAccess } from "../io/file-access.ts";
import type { Overrides } from "../problem/problem.ts";
import type { BoundaryValues } from "../result/verification.ts";
import { refuseStrayKeys } from "./input/stray-keys.ts";

export interface Progress {
  /** "adapt", "repair", "analyze", "verify", or the id of a step that begins. */
  readonly phase: string;
  readonly elements: number;
  readonly violations?: number;
}

/** What every function of the library takes. */
export interface HostOptions {
  /** In addition to the bundled ones. */
  readonly plugins?: readonly Plugin[];
  /** Where paths lead. In Node the default is the file system; elsewhere there is none. */
  readonly files?: FileAccess;
  /** Join the nodes of a given mesh that coincide. */
  readonly mergeNodes?: boolean;
  readonly onWarning?: (message: string) => void;
}

export interface Options extends HostOptions {
  /** Changes to the problem, written as on the command line. */
  readonly overrides?: Overrides;
  /** A margin passes at minus this. Default 1e-9. */
  readonly tolerance?: number;
  /** Solve with these Dirichlet values, or those in this file, and with no source or inflow. */
  readonly boundaryValues?: BoundaryValues | string;
  /** Neither move nor split boundary and interface edges. */
  readonly lockBoundary?: boolean;
  /** In degrees, from 0 (the default) to 60. Where the boundary or an interface bends by less, it is smooth. */
  readonly smoothAngle?: number;
  /** No edge of a generated or repaired mesh is longer, in the units of the coordinates, or the verdict is "fail". */
  readonly maxEdge?: number;
  readonly maxElements?: number;
  /** In seconds from the call. Meshing then stops with the best mesh so far. */
  readonly timeLimit?: number;
  /** Aborting stops meshing with the best mesh so far, and leaves out the solve. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

/** The options that bound the work, checked and with their defaults. */
export interface Limits {
  readonly tolerance: number;
  readonly lockBoundary: boolean;
  readonly smoothAngle: number;
  readonly maxEdge?: number;
  readonly maxElements: number;
  /** A value of `performance.now()`. */
  readonly deadline: number;
}

/** A sharper bend is an edge of the shape, and no sample of a smooth surface. */
const LARGEST_SMOOTH_ANGLE = 60;

const OPTION_NAMES: readonly (keyof Options)[] = [
  "overrides",
  "tolerance",
  "boundaryValues",
  "mergeNodes",
  "lockBoundary",
  "smoothAngle",
  "maxEdge",
  "maxElements",
  "timeLimit",
  "signal",
  "onProgress",
  "onWarning",
  "plugins",
  "files",
];

const OVERRIDE_NAMES: readonly (keyof Overrides)[] = [
  "diffusion",
  "set",
  "elements",
  "scheme",
  "condition",
  "mesh",
  "snap",
  "nameBy",
  "project",
  "mass",
  "timeStep",
];

/** One object of options may serve all functions, so each takes those of the others too. */
export function checkOptionNames(options: HostOptions, ...more: string[]): void {
  refuseStrayKeys(options, [...OPTION_NAMES, ...more], "option", ", and the mesh and the tensor belong in the problem");
}

export function checkOptions(options: Options): Limits {
  checkOptionNames(options);
  refuseStrayKeys(options.overrides ?? {}, OVERRIDE_NAMES, "override");
  const {
    tolerance = ROUNDING_MARGIN,
    lockBoundary = false,
    smoothAngle = 0,
    maxEdge,
    maxElements = ELEMENT_LIMIT,
    timeLimit = Infinity,
  } = options;
  // No cosine is below -1, so from 1 on every angle would pass.
  if (!(Number.isFinite(tolerance) && tolerance >= 0 && tolerance < 1)) {
    throw new MonomeshError("usage", `the tolerance must be at least 0 and below 1, not ${tolerance}`);
  }
  if (!(Number.isInteger(maxElements) && maxElements > 0 && maxElements <= ELEMENT_LIMIT)) {
    const range = `a whole number from 1 to ${ELEMENT_LIMIT}`;
    throw new MonomeshError("usage", `the maximum number of elements must be ${range}, not ${maxElements}`);
  }
  if (!(Number.isFinite(smoothAngle) && smoothAngle >= 0 && smoothAngle <= LARGEST_SMOOTH_ANGLE)) {
    const range = `from 0 to ${LARGEST_SMOOTH_ANGLE} degrees`;
    throw new MonomeshError("usage", `the smoothing angle must be ${range}, not ${smoothAngle}`);
  }
  if (maxEdge !== undefined && !(Number.isFinite(maxEdge) && maxEdge > 0)) {
    throw new MonomeshError("usage", `the longest edge must be a length above 0, not ${maxEdge}`);
  }
  if (!(timeLimit >= 0)) {
    throw new MonomeshError("usage", `the time limit must be a number of seconds from 0 up, not ${timeLimit}`);
  }
  return { tolerance, lockBoundary, smoothAngle, maxEdge, maxElements, deadline: performance.now() + 1000 * timeLimit };
}
