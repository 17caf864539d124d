import type { Discretisation, Mesh, Model, Plugin, Scheme } from "monomesh/core";
import { CONDITIONS } from "./conditions.ts";
import { NodeSystem } from "./discretisation.ts";

/** Continuous finite elements that are linear on each triangle. */
export const LINEAR_FEM: Scheme = {
  id: "p1",
  name: "linear finite element",
  conditions: CONDITIONS,
  defaultCondition: "delaunay",
  discretise: (mesh: Mesh, model: Model): Discretisation => new NodeSystem(mesh, model),
};

export const linearFem: Plugin = { name: "linear-fem", schemes: [LINEAR_FEM] };
