import type { Plugin } from "monomesh/core";
import { csv } from "./formats/csv/index.ts";
import { freefem } from "./formats/freefem/index.ts";
import { gdal } from "./formats/gdal/index.ts";
import { geojson } from "./formats/geojson/index.ts";
import { gmsh } from "./formats/gmsh/index.ts";
import { medit } from "./formats/medit/index.ts";
import { shapefile } from "./formats/shapefile/index.ts";
import { triangle } from "./formats/triangle/index.ts";
import { vtk } from "./formats/vtk/index.ts";
import { xdmf } from "./formats/xdmf/index.ts";
import { report } from "./report/index.ts";
import { linearFem } from "./schemes/linear-fem/index.ts";
import { weakGalerkin } from "./schemes/weak-galerkin/index.ts";

/** The first scheme is the default one, and the first writer with an ending gets that ending. */
export const BUNDLED_PLUGINS: readonly Plugin[] = [
  weakGalerkin,
  linearFem,
  gmsh,
  freefem,
  medit,
  geojson,
  shapefile,
  gdal,
  triangle,
  vtk,
  xdmf,
  csv,
  report,
];
