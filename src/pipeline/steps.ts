import type { RemeshResult, RemeshSettings } from "../contract/remeshing.ts";
import type { Step, StepInput, StepOutput } from "../contract/step.ts";
import { splitMaterials } from "../field/data/materials.ts";
import type { Mesh } from "../mesh/mesh.ts";

/** Which of the two built-in steps a command calls for. */
export interface Stages {
  readonly generate: boolean;
  readonly repair: boolean;
}

type Remesh = (mesh: Mesh, settings: RemeshSettings) => Promise<RemeshResult>;

/** Remeshes with each material of cell data as a region of its own. */
async function keepingMaterials(mesh: Mesh, settings: RemeshSettings, remesh: Remesh): Promise<StepOutput> {
  const materials = splitMaterials(mesh, settings.field);
  if (materials === undefined) return remesh(mesh, settings);
  const result = await remesh(materials.mesh, { ...settings, field: materials.field });
  const withRegions = (split: Mesh): Mesh => {
    if (split === materials.mesh) return mesh;
    const labelOf = split.regions.labelOf.map((material: number): number => materials.regionOf[material]);
    return { ...split, regions: { labels: mesh.regions.labels, labelOf } };
  };
  const { unrepaired } = result;
  return {
    ...result,
    mesh: withRegions(result.mesh),
    unrepaired: unrepaired && ((): Mesh => withRegions(unrepaired())),
  };
}

// The remesher is loaded on first use, which spares its start-up time to commands that only read a mesh.

const REPAIR: Step = {
  id: "repair",
  run: async ({ mesh, settings, isRepaired }: StepInput): Promise<StepOutput> =>
    isRepaired ? { mesh } : keepingMaterials(mesh, settings, (await import("../remesh/repair.ts")).repairMesh),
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
