import type { ScalarField } from "../field/fields.ts";
import { meshArea } from "../mesh/measure.ts";
import { elementCount, type Mesh } from "../mesh/mesh.ts";
import { partsOf } from "../plugin/condition.ts";
import { toMesh } from "./editable/convert.ts";
import { roughly } from "./obstacles.ts";
import { type Rebuilt, rebuild } from "./rebuild.ts";
import { finishRebuilt } from "./repair.ts";
import type { RemeshResult, RemeshSettings, Resolution } from "./settings.ts";
import { UNIT_AREA } from "./shape.ts";
import { countViolations } from "./violations.ts";
import { Watch } from "./watch.ts";
import { restartRecord } from "./workspace.ts";

/** A count this far above the request is explained. */
const NOTABLE_EXCESS = 1.25;

function requestOf(coarse: Mesh, resolution: Resolution): ScalarField {
  if ("size" in resolution) return resolution.size;
  const size = Math.sqrt(meshArea(coarse) / (UNIT_AREA * resolution.elements));
  return (): number => size;
}

function explainCount({ estimate, workspace }: Rebuilt, elements: number): string[] {
  const { requested, needed } = estimate;
  if (elements <= NOTABLE_EXCESS * requested || workspace.watch.stopped !== undefined) return [];
  const reasons: string[] = [];
  const excess = elements - requested;
  if (needed - requested > 0.1 * excess) {
    reasons.push(`about ${roughly(needed - requested)} more where the tensor varies quickly`);
  }
  if (elements - needed > 0.1 * excess) {
    reasons.push(
      `about ${roughly(elements - needed)} more at sharp corners, narrow places, short edges and interfaces`,
    );
  }
  return [`There are more elements than the ${roughly(requested)} asked for: it takes ${reasons.join(", and ")}.`];
}

/** Meshes the domain of `coarse`, keeping its outline, interfaces, lines and points, and repairs the result if asked. */
export async function generateMesh(
  coarse: Mesh,
  resolution: Resolution,
  settings: RemeshSettings,
  repair: boolean,
): Promise<RemeshResult> {
  const rebuilt = await rebuild(coarse, requestOf(coarse, resolution), settings, new Watch(settings));
  const adapted = toMesh(rebuilt.workspace.mesh, coarse);
  if (!repair) return { mesh: adapted, notes: explainCount(rebuilt, elementCount(adapted)) };
  const before = {
    elements: elementCount(adapted),
    violations: countViolations(adapted, partsOf(settings.condition), settings),
  };
  const workspace = restartRecord(rebuilt.workspace, adapted);
  const { mesh, record, notes } = await finishRebuilt({ ...rebuilt, workspace }, settings);
  return {
    mesh,
    repair: { before, ...record, readapted: false },
    notes: [...explainCount(rebuilt, elementCount(mesh)), ...notes],
  };
}
