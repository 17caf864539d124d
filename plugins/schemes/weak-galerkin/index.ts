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
import { FacetSystem } from "./discretisation.ts";
import { TRIANGLE_MATRIX } from "./element-matrix.ts";
import { FacetOperator } from "./operator.ts";
import { TETRAHEDRON_MATRIX } from "./volume-matrix.ts";

const mixedHybrid = (facet: string): string => `the ${facet} unknowns of lowest-order mixed-hybrid elements`;

/** The lowest-order weak Galerkin method: one constant on each edge or face and one inside each element. */
export const WEAK_GALERKIN: Scheme = {
  id: "wg",
  name: "weak Galerkin",
  conditions: CONDITIONS,
  defaultCondition: "exact",
  sameWhereConstant: ["Crouzeix-Raviart elements", mixedHybrid("edge")],
  sameInVolumes: ["Crouzeix-Raviart elements", mixedHybrid("face")],
  terms: {
    hasVelocity: false,
    condition: "m-matrix",
    isNodal: false,
    sameWhereConstant: [mixedHybrid("edge")],
    sameInVolumes: [mixedHybrid("face")],
    operator: (transport: Transport): ElementOperator => new FacetOperator(transport),
  },
  takesInnerData: true,
  discretise: (mesh: Mesh, model: Model): Discretisation =>
    new FacetSystem(trianglesOf(mesh, model), model, TRIANGLE_MATRIX),
  discretiseVolume: (mesh: VolumeMesh, model: Model): VolumeDiscretisation =>
    new FacetSystem(tetrahedraOf(mesh, model), model, TETRAHEDRON_MATRIX),
};

export const weakGalerkin: Plugin = { name: "weak-galerkin", schemes: [WEAK_GALERKIN] };
