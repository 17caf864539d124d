// What a test gets as "monomesh": the fresh bundle, loaded by Node itself. That is what users run, and it meshes
// several times faster than the source does under the test runner's module system.

import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { inject } from "vitest";

const bundle: typeof import("../../src/index.ts") = await import(
  pathToFileURL(join(inject("builtPackage"), "dist/src/index.js")).href
);

export const { analyze, analyzeAll, generate, repair, run, verify, MonomeshError, UnsolvedError } = bundle;
export const { encodeMesh, encodeReport, isVolumeResult, meshWithFields, readMesh, writeMesh, writeReport } = bundle;
