import type { Mesh } from "../../mesh/mesh.ts";
import { withPairsOf } from "../../mesh/periodic/rematch.ts";
import { type Cleared, clearFlatTriangles } from "./flat-triangles.ts";
import { partSeams } from "./part.ts";
import { sewCracks } from "./sew.ts";

/** A user's mesh in the form that remeshing needs: no flat triangles, and no cracks. */
export interface Prepared extends Cleared {
  /** Gives a remeshing of `mesh` its cracks back. */
  restore(remeshed: Mesh): Mesh;
}

export function prepare(input: Mesh, lockBoundary: boolean): Prepared {
  const cleared = clearFlatTriangles(input, lockBoundary);
  // The sides of a locked crack stay as they are, so they need no seam.
  const sewn = lockBoundary ? undefined : sewCracks(cleared.mesh);
  const mesh = withPairsOf(input, (sewn ?? cleared).mesh);
  if (sewn === undefined) return { ...cleared, mesh, restore: (remeshed: Mesh): Mesh => remeshed };
  const restore = (remeshed: Mesh): Mesh => (remeshed === mesh ? cleared.mesh : partSeams(remeshed, sewn));
  return { ...cleared, mesh, restore };
}
