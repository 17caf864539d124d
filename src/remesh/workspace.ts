import { isEdgeCondition } from "../contract/condition.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { type Aim, withoutFlow } from "./adapt/term-bound.ts";
import { exportedNumbering, toEditable, toMesh } from "./editable/convert.ts";
import { type EditableMesh, MOVED, ORIGINAL } from "./editable/editable-mesh.ts";
import { findPoles, type Pole } from "./poles/find.ts";
import { Assessor } from "./quality/assessor.ts";
import type { Watch } from "./watch.ts";

/** What every stage of remeshing works with. */
export interface Workspace {
  /** The mesh that `mesh` started as. */
  readonly input: Mesh;
  readonly mesh: EditableMesh;
  readonly assessor: Assessor;
  readonly poles: readonly Pole[];
  readonly settings: Aim;
  readonly watch: Watch;
}

export function openWorkspace(input: Mesh, settings: Aim, watch: Watch): Workspace {
  const mesh = toEditable(input, settings.lockBoundary, settings.curves);
  const assessor = new Assessor(mesh, settings.field, settings.condition, settings.tolerance, settings.model);
  const { condition } = withoutFlow(settings);
  if (settings.eachAlone && isEdgeCondition(condition)) assessor.edges?.isolate(condition);
  return { input, mesh, assessor, poles: findPoles(input, settings.field), settings, watch };
}

/** Makes the present state the `input`, from which edits are counted. */
export function restartRecord(workspace: Workspace): Workspace {
  const { mesh } = workspace;
  const current = toMesh(mesh, workspace.input);
  mesh.source.set(exportedNumbering(mesh, workspace.input).newVertex);
  for (let vertex = 0; vertex < mesh.vertexSlots; vertex++) mesh.vertexFlags[vertex] &= ~MOVED;
  for (let triangle = 0; triangle < mesh.triangleSlots; triangle++) mesh.triangleFlags[triangle] &= ~ORIGINAL;
  mesh.flips = 0;
  mesh.splits = 0;
  mesh.collapses = 0;
  return { ...workspace, input: current };
}
