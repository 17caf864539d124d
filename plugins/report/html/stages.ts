import type { AssessedMesh, Result } from "monomesh/core";
import type { Stage } from "./data.ts";

export interface StagedMesh {
  readonly stage: Stage;
  readonly title: string;
  readonly assessed: AssessedMesh;
}

/** The meshes of a result in the order of time: the one before repair, if there is one, and the final one. */
export function stagesOf(result: Result): StagedMesh[] {
  if (result.original === undefined) return [{ stage: "after", title: "This mesh", assessed: result }];
  return [
    { stage: "before", title: "Before repair", assessed: result.original },
    { stage: "after", title: "After repair", assessed: result },
  ];
}
