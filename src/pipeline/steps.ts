import type { Step, StepInput, StepOutput } from "../plugin/step.ts";

/** Which of the two built-in steps a command calls for. */
export interface Stages {
  readonly generate: boolean;
  readonly repair: boolean;
}

// The remesher is loaded on first use, which spares its start-up time to commands that only read a mesh.

const REPAIR: Step = {
  id: "repair",
  run: async ({ mesh, settings, isRepaired }: StepInput): Promise<StepOutput> =>
    isRepaired ? { mesh } : (await import("../remesh/repair.ts")).repairMesh(mesh, settings),
};

/** Repair is part of generation because the generator can then go back and choose smaller elements. */
function generator(repairs: boolean): Step {
  return {
    id: "generate",
    run: async ({ mesh, resolution, settings }: StepInput): Promise<StepOutput> =>
      (await import("../remesh/generate.ts")).generateMesh(mesh, resolution, settings, repairs),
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
