// The plugin contract, and all that a plugin may import.

export { type ErrorCode, MonomeshError, type Place } from "./errors.ts";
export { type Element, ElementProbe } from "./field/element.ts";
export type { RegionTensor, ScalarField, TensorField, Variation } from "./field/fields.ts";
export { metricCosine, smallestMetricCosine, type Tensor } from "./geometry/tensor.ts";
export type { Group, Label, Labelling, Markers, Mesh } from "./mesh/mesh.ts";
export type { CombinedCondition, Condition, ElementCondition } from "./plugin/condition.ts";
export type { BoundaryCondition, Model } from "./problem/model.ts";
