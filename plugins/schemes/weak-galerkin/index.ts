import type { Discretisation, Mesh, Model, Plugin, Scheme } from "monomesh/core";
import { CONDITIONS } from "./conditions.ts";
import { EdgeSystem } from "./discretisation.ts";

/** The lowest-order weak Galerkin method: one constant on each edge and one inside each triangle. */
export const WEAK_GALERKIN: Scheme = {
  id: "wg",
  name: "weak Galerkin",
  conditions: CONDITIONS,
  defaultCondition: "exact",
  sameWhereConstant: ["Crouzeix-Raviart elements", "the edge unknowns of lowest-order mixed-hybrid elements"],
  discretise: (mesh: Mesh, model: Model): Discretisation => new EdgeSystem(mesh, model),
};

export const weakGalerkin: Plugin = { name: "weak-galerkin", schemes: [WEAK_GALERKIN] };
