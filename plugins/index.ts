import type { Plugin } from "monomesh/core";
import { csv } from "./csv/index.ts";
import { freefem } from "./freefem/index.ts";
import { geojson } from "./geojson/index.ts";
import { gmsh } from "./gmsh/index.ts";
import { linearFem } from "./linear-fem/index.ts";
import { medit } from "./medit/index.ts";
import { report } from "./report/index.ts";
import { triangle } from "./triangle/index.ts";
import { vtk } from "./vtk/index.ts";
import { weakGalerkin } from "./weak-galerkin/index.ts";

/** The first scheme is the default one, and the first writer with an ending gets that ending. */
export const BUNDLED_PLUGINS: readonly Plugin[] = [
  weakGalerkin,
  linearFem,
  gmsh,
  freefem,
  medit,
  geojson,
  triangle,
  vtk,
  csv,
  report,
];
