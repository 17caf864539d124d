// The plugin contract, and all that a plugin may import.

export { describePoint, MonomeshError } from "./base/errors.ts";
export { ELEMENT_LIMIT } from "./base/limits.ts";
export { counted, grouped, percent, rounded } from "./base/numbers.ts";
export { freeName, shellWord } from "./base/suggest.ts";
export type { CombinedCondition, Condition, EdgeCondition, ElementCondition } from "./contract/condition.ts";
export type {
  Feature,
  FileContent,
  InputFile,
  OutputFile,
  ReadContext,
  Reader,
  WriteContext,
  Writer,
} from "./contract/format.ts";
export type { Layer, LayerFeature, Shapes } from "./contract/layer.ts";
export type { Plugin } from "./contract/plugin.ts";
export type { BatchContext, ReportContext, Reporter } from "./contract/reporter.ts";
export type { Discretisation, Scheme, StepTerms, VolumeDiscretisation } from "./contract/scheme.ts";
export type { Step, StepInput, StepOutput, VolumeStepInput, VolumeStepOutput } from "./contract/step.ts";
export { type ElementOperator, massFactor, type SchemeTerms } from "./contract/terms.ts";
export { edgeAverage, elementAverage, faceAverage } from "./field/averages.ts";
export { dihedralMargin, faceProducts, meanDihedralMargin } from "./field/dihedral-margin.ts";
export { type Element, ElementProbe } from "./field/element.ts";
export type { ScalarField } from "./field/fields.ts";
export { angleMargin } from "./field/right-angle.ts";
export { type VolumeElement, VolumeProbe } from "./field/volume-element.ts";
export { BinaryScanner } from "./io/bytes/binary-scanner.ts";
export { ChunkWriter } from "./io/bytes/chunk-writer.ts";
export { Scanner } from "./io/bytes/scanner.ts";
export { decodeText, encodeText, joinChunks } from "./io/bytes/text.ts";
export { completeFields, type FieldShape, fieldNotes, fieldsOfColumns } from "./io/field-columns.ts";
export { withEnding } from "./io/file-access.ts";
export { labelNumbers, withoutLoneZero } from "./io/label-numbers.ts";
export { withList } from "./io/losses.ts";
export { type Dimension, ENTRY_LIMIT, MeshCollector } from "./io/mesh-collector.ts";
export { TETRAHEDRON_RULE, TRIANGLE_RULE } from "./math/geometry/quadrature.ts";
export { metricCosine, smallestMetricCosine, type Tensor } from "./math/geometry/tensor.ts";
export { buildMesh } from "./mesh/build/build.ts";
export type { RawMesh, RawVolumeMesh } from "./mesh/build/raw.ts";
export { HalfEdgeIndex, NONE, nextHalfEdge } from "./mesh/half-edges.ts";
export { FaceNeighbours, faceVertex, faceVertices } from "./mesh/half-faces.ts";
export { labelsInUse } from "./mesh/labels.ts";
export { cellMeasure, triangleArea } from "./mesh/measure.ts";
export type {
  AnyMesh,
  AnyPosition,
  Group,
  Label,
  Labelling,
  Markers,
  Mesh,
  MeshField,
  PeriodicLink,
  VolumeMesh,
} from "./mesh/mesh.ts";
export {
  CELL_WORDS,
  cellsOf,
  dimensionOf,
  elementCount,
  elementId,
  facetsOf,
  isVolume,
  labelName,
  TETRAHEDRON_EDGES,
  vertexCount,
} from "./mesh/mesh.ts";
export type { Graph, Outline, OutlineRegion, Path, Polygon, Seed } from "./mesh/outline.ts";
export { positionsOf } from "./mesh/plane.ts";
export { spatialField } from "./mesh/spatial-field.ts";
export { type Boundary, findBoundary } from "./problem/boundary.ts";
export type { BoundaryCondition, Model, Transport, VectorField } from "./problem/model.ts";
export { findSpots, type Spot } from "./problem/spots.ts";
export type { Fact } from "./result/account.ts";
export type {
  Analysis,
  AngleHistogram,
  AssessedMesh,
  ConditionStatistics,
  Margins,
  RegionStatistics,
  WorstElement,
} from "./result/analysis.ts";
export { type AnyJsonResult, type Batch, type BatchEntry, batchOf } from "./result/batch.ts";
export { type BatchAccount, batchAccountOf } from "./result/batch-account.ts";
export { describeTensor } from "./result/input.ts";
export type { Obstacle, RepairRecord } from "./result/repair.ts";
export {
  type AnyResult,
  isVolumeResult,
  type JsonResult,
  type Result,
  type VolumeJsonResult,
  type VolumeResult,
} from "./result/result.ts";
export { type Excess, findExcesses, solutionByElement } from "./result/solution.ts";
export type { Finding, TimeStep } from "./result/terms.ts";
export type { ValueSet, Verification } from "./result/verification.ts";
export { outlineOfGraph } from "./triangulate/graph.ts";
