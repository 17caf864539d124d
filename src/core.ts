// The plugin contract, and all that a plugin may import.

export { type ErrorCode, MonomeshError, type Place } from "./errors.ts";
export { type Element, ElementProbe } from "./field/element.ts";
export type { RegionTensor, ScalarField, TensorField, Variation } from "./field/fields.ts";
export { TRIANGLE_RULE } from "./geometry/quadrature.ts";
export { metricCosine, smallestMetricCosine, type Tensor } from "./geometry/tensor.ts";
export { HalfEdgeIndex, NONE, nextHalfEdge } from "./mesh/half-edges.ts";
export type { Group, Label, Labelling, Markers, Mesh } from "./mesh/mesh.ts";
export type { CombinedCondition, Condition, ElementCondition } from "./plugin/condition.ts";
export type { FileContent, InputFile, OutputFile, ReadContext, Reader, WriteContext, Writer } from "./plugin/format.ts";
export type { Discretisation, Forcing, Scheme, ValueSet } from "./plugin/scheme.ts";
export type { BoundaryCondition, Model } from "./problem/model.ts";
