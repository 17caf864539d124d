import type {
  Discretisation,
  ElementOperator,
  Mesh,
  Model,
  Plugin,
  Scheme,
  Transport,
  VolumeDiscretisation,
  VolumeMesh,
} from "monomesh/core";
import { tetrahedraOf, trianglesOf } from "../simplices.ts";
import { CONDITIONS } from "./conditions.ts";
import { NodeSystem } from "./discretisation.ts";
import { writeCouplings, writeVolumeCouplings } from "./element-matrix.ts";
import { NodeOperator } from "./operator.ts";

/** Continuous finite elements that are linear on each element. */
export const LINEAR_FEM: Scheme & { readonly defaultVolumeCondition: string } = {
  id: "p1",
  name: "linear finite element",
  conditions: CONDITIONS,
  defaultCondition: "delaunay",
  defaultVolumeCondition: "m-matrix",
  terms: {
    hasVelocity: true,
    condition: "m-matrix",
    isNodal: true,
    operator: (transport: Transport): ElementOperator => new NodeOperator(transport),
  },
  takesInnerData: true,
  discretise: (mesh: Mesh, model: Model): Discretisation =>
    new NodeSystem(trianglesOf(mesh, model), model, writeCouplings),
  discretiseVolume: (mesh: VolumeMesh, model: Model): VolumeDiscretisation =>
    new NodeSystem(tetrahedraOf(mesh, model), model, writeVolumeCouplings),
};

export const linearFem: Plugin = { name: "linear-fem", schemes: [LINEAR_FEM] };
