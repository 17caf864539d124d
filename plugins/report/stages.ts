import type { AnyMesh, AssessedMesh } from "monomesh/core";

export type Stage = "after" | "before";

export interface StagedMesh<Kind extends AnyMesh = AnyMesh> {
  readonly stage: Stage;
  readonly title: string;
  readonly assessed: AssessedMesh<Kind>;
}

/** The meshes of a result in the order of time: the one before repair, if there is one, and the final one. */
export function stagesOf<Kind extends AnyMesh = AnyMesh>(
  result: AssessedMesh<Kind> & { readonly original?: AssessedMesh<Kind> },
): StagedMesh<Kind>[] {
  if (result.original === undefined) return [{ stage: "after", title: "This mesh", assessed: result }];
  return [
    { stage: "before", title: "Before repair", assessed: result.original },
    { stage: "after", title: "After repair", assessed: result },
  ];
}
