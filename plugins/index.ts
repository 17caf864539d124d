import type { Plugin } from "monomesh/core";
import { gmsh } from "./gmsh/index.ts";
import { report } from "./report/index.ts";
import { weakGalerkin } from "./weak-galerkin/index.ts";

/** The first scheme is the default one, and the first writer with an ending gets that ending. */
export const BUNDLED_PLUGINS: readonly Plugin[] = [weakGalerkin, gmsh, report];
