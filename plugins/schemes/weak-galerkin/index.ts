import type { Plugin } from "monomesh/core";
import { WEAK_GALERKIN } from "./scheme.ts";

export const weakGalerkin: Plugin = { name: "weak-galerkin", schemes: [WEAK_GALERKIN] };
