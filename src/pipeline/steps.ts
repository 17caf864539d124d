import { MonomeshError } from "../base/errors.ts";
import { boundTo } from "../contract/condition.ts";
import type { RemeshResult, RemeshSettings } from "../contract/remeshing.ts";
import type { Step, StepInput, StepOutput, VolumeStepInput, VolumeStepOutput } from "../contract/step.ts";
import { splitMaterials } from "../field/data/materials.ts";
import type { TensorField } from "../field/fields.ts";
import { validateMesh } from "../mesh/check/validate.ts";
import type { AnyMesh, Mesh } from "../mesh/mesh.ts";
import { type BoundaryCondition, type Model, mapConditions } from "../problem/model.ts";
import { inRegions, transportInRegions } from "../problem/transport.ts";

/** Which of the two built-in steps a command calls for. */
export interface Stages {
  readonly generate: boolean;
  readonly repair: boolean;
}

/** A mesh with each material of cell data as a region of its own, and the way back to the user's regions. */
interface Split<Kind extends AnyMesh, Settings> {
  readonly mesh: Kind;
  readonly settings: Settings;
  withRegions(remeshed: Kind): Kind;
}

function byMaterial<Kind extends AnyMesh, Settings extends RemeshSettings>(
  mesh: Kind,
  settings: Settings,
): Split<Kind, Settings> {
  const materials = splitMaterials(mesh, settings.field);
  if (materials === undefined) return { mesh, settings, withRegions: (remeshed: Kind): Kind => remeshed };
  const { field, regionOf } = materials;
  const withRegions = (remeshed: Kind): Kind => {
    if (remeshed === materials.mesh) return mesh;
    const labelOf = remeshed.regions.labelOf.map((material: number): number => regionOf[material]);
    return { ...remeshed, regions: { labels: mesh.regions.labels, labelOf } };
  };
  const model = settings.model && modelByMaterial(settings.model, field, regionOf);
  const condition = model ? boundTo(settings.condition, model) : settings.condition;
  return { mesh: materials.mesh, settings: { ...settings, field, model, condition }, withRegions };
}

function modelByMaterial(model: Model, diffusion: TensorField, regionOf: readonly number[]): Model {
  const bound = (condition: BoundaryCondition): BoundaryCondition => ({
    ...condition,
    value: inRegions(condition.value, regionOf),
  });
  return {
    ...model,
    diffusion,
    transport: model.transport && transportInRegions(model.transport, regionOf),
    source: inRegions(model.source, regionOf),
    ...mapConditions(model, bound),
  };
}

type Remesh = (mesh: Mesh, settings: RemeshSettings) => Promise<RemeshResult>;

/** Chords of two curves can cross in a slit between them. The polygons that were given cannot. */
async function keepingCurvesApart(mesh: Mesh, settings: RemeshSettings, remesh: Remesh): Promise<RemeshResult> {
  const result = await remesh(mesh, settings);
  if (result.mesh === mesh || !(settings.smoothAngle || settings.circles?.length)) return result;
  try {
    validateMesh(result.mesh);
    return result;
  } catch (error) {
    if (!(error instanceof MonomeshError)) throw error;
    const straight = await remesh(mesh, { ...settings, smoothAngle: 0, circles: [] });
    const note =
      "Curves were kept as polygons, as the sides of a narrow gap would have crossed. More elements may part them.";
    return { ...straight, notes: [...straight.notes, note] };
  }
}

async function keepingMaterials(mesh: Mesh, settings: RemeshSettings, remesh: Remesh): Promise<StepOutput> {
  const split = byMaterial(mesh, settings);
  const result = await keepingCurvesApart(split.mesh, split.settings, remesh);
  const { unrepaired } = result;
  return {
    ...result,
    mesh: split.withRegions(result.mesh),
    unrepaired: unrepaired && ((): Mesh => split.withRegions(unrepaired())),
  };
}

// The remesher is loaded on first use, which spares its start-up time to commands that only read a mesh.

const REPAIR: Step = {
  id: "repair",
  run: async ({ mesh, settings, isRepaired }: StepInput): Promise<StepOutput> =>
    isRepaired ? { mesh } : keepingMaterials(mesh, settings, (await import("../remesh/repair.ts")).repairMesh),
  runVolume: async ({ mesh, settings }: VolumeStepInput): Promise<VolumeStepOutput> => {
    const { repairVolume } = await import("../remesh/volume/repair.ts");
    const split = byMaterial(mesh, settings);
    const result = await repairVolume(split.mesh, split.settings);
    return { ...result, mesh: split.withRegions(result.mesh) };
  },
};

/** Repair is part of generation because the generator can then go back and choose smaller elements. */
function generator(repairs: boolean): Step {
  return {
    id: "generate",
    run: async ({ mesh, resolution, settings }: StepInput): Promise<StepOutput> => {
      const { generateMesh } = await import("../remesh/generate.ts");
      return keepingMaterials(
        mesh,
        settings,
        (coarse: Mesh, aim: RemeshSettings): Promise<RemeshResult> => generateMesh(coarse, resolution, aim, repairs),
      );
    },
  };
}

/** The built-in steps or their replacements, with the added steps round them. */
export function planSteps(stages: Stages, contributed: readonly Step[]): Step[] {
  const replaced = (builtIn: Step): Step =>
    contributed.find((step: Step): boolean => step.id === builtIn.id) ?? builtIn;
  const withAdditions = (step: Step): Step[] => [
    ...contributed.filter((other: Step): boolean => other.before === step.id).flatMap(withAdditions),
    step,
    ...contributed.filter((other: Step): boolean => other.after === step.id).flatMap(withAdditions),
  ];
  const repair = replaced(REPAIR);
  const generate = replaced(generator(stages.repair && repair === REPAIR));
  return [...(stages.generate ? [generate] : []), ...(stages.repair ? [repair] : [])].flatMap(withAdditions);
}
