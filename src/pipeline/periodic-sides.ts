// Joining periodic sides adds up their rows and columns. Entries that are not positive stay so, but a row that was
// exempt for its Dirichlet data no longer is.

import { isDeclaredDirichlet } from "../analysis/exemptions.ts";
import { cellsOf, dimensionOf, vertexCount } from "../mesh/mesh.ts";
import { pairedTest } from "../mesh/periodic/paired.ts";
import { findBoundary } from "../problem/boundary.ts";
import type { Analysis } from "../result/analysis.ts";
import type { BoundMesh } from "./assessed.ts";
import type { Host } from "./host.ts";

const HOLDS_JOINED =
  "Periodic sides are tested as boundary, each alone; what passes so also passes once they are joined.";
const EXEMPT =
  "the problem declares Dirichlet data on periodic sides, which exempts their rows, so the verdict may not hold once " +
  "they are joined; give those sides { flux: 0 } to have them tested";

/** What the solve does there. */
export const NOT_JOINED = "The solve does not join the periodic sides: it takes the boundary data on them.";

function fixesPairedSide({ mesh, model }: BoundMesh): boolean {
  const isPaired = pairedTest(mesh.periodic ?? [], vertexCount(mesh));
  const cells = cellsOf(mesh);
  const corners = dimensionOf(mesh) + 1;
  for (const [opposite, condition] of findBoundary(mesh, model).conditions) {
    const first = opposite - (opposite % corners);
    const side = cells.slice(first, first + corners).filter((vertex: number): boolean => vertex !== cells[opposite]);
    if (isDeclaredDirichlet(condition) && isPaired(side)) return true;
  }
  return false;
}

/** Says how far the verdict holds for a solver that joins the mesh's periodic sides. */
export function accountForPeriodicSides(
  host: Host,
  bound: BoundMesh,
  { conditions, condition }: Pick<Analysis, "conditions" | "condition">,
): void {
  if (bound.mesh.periodic === undefined) return;
  if (conditions[condition].exempted && fixesPairedSide(bound)) host.warn(EXEMPT);
  else host.note(HOLDS_JOINED);
}
