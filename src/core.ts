// The plugin contract, and all that a plugin may import.

export type {
  Analysis,
  AngleHistogram,
  ConditionStatistics,
  Margins,
  RegionStatistics,
  WorstElement,
} from "./analysis/analysis.ts";
export { describePoint, MonomeshError } from "./errors.ts";
export { edgeAverage, elementAverage } from "./field/averages.ts";
export { type Element, ElementProbe } from "./field/element.ts";
export type { ScalarField } from "./field/fields.ts";
export { angleMargin } from "./field/right-angle.ts";
export { metricCosine, smallestMetricCosine, type Tensor } from "./geometry/tensor.ts";
export { BinaryScanner } from "./io/binary-scanner.ts";
export { ChunkWriter } from "./io/chunk-writer.ts";
export { completeFields, type FieldShape, fieldNotes, fieldsOfColumns } from "./io/field-columns.ts";
export { withEnding } from "./io/file-access.ts";
export { labelNumbers, withoutLoneZero } from "./io/label-numbers.ts";
export { type Dimension, ENTRY_LIMIT, MeshCollector } from "./io/mesh-collector.ts";
export { Scanner } from "./io/scanner.ts";
export { decodeText, encodeText, joinChunks } from "./io/text.ts";
export { ELEMENT_LIMIT } from "./limits.ts";
export { buildMesh } from "./mesh/build.ts";
export { HalfEdgeIndex, NONE, nextHalfEdge } from "./mesh/half-edges.ts";
export { labelsInUse } from "./mesh/labels.ts";
export { triangleArea } from "./mesh/measure.ts";
export type { Group, Label, Labelling, Markers, Mesh, MeshField, PeriodicLink } from "./mesh/mesh.ts";
export { elementId, labelName } from "./mesh/mesh.ts";
export type { Graph, Outline, OutlineRegion, Path, Polygon, Seed } from "./mesh/outline.ts";
export { positionsOf } from "./mesh/plane.ts";
export type { RawMesh } from "./mesh/raw.ts";
export { spatialField } from "./mesh/spatial-field.ts";
export type { AssessedMesh } from "./pipeline/assessed.ts";
export type { JsonResult, Result } from "./pipeline/result.ts";
export { type Excess, findExcesses, solutionByElement } from "./pipeline/solution.ts";
export type { CombinedCondition, Condition, EdgeCondition, ElementCondition } from "./plugin/condition.ts";
export type {
  Feature,
  FileContent,
  InputFile,
  OutputFile,
  ReadContext,
  Reader,
  WriteContext,
  Writer,
} from "./plugin/format.ts";
export type { Plugin } from "./plugin/plugin.ts";
export type { ReportContext, Reporter } from "./plugin/reporter.ts";
export type { Discretisation, Scheme, ValueSet } from "./plugin/scheme.ts";
export type { Step, StepInput, StepOutput } from "./plugin/step.ts";
export { type Boundary, findBoundary } from "./problem/boundary.ts";
export type { BoundaryCondition, Model } from "./problem/model.ts";
export type { Obstacle, RepairRecord } from "./remesh/settings.ts";
export { outlineOfGraph } from "./triangulate/graph.ts";
export type { Verification } from "./verification/verification.ts";
export { counted, grouped, percent, rounded } from "./wording/numbers.ts";
