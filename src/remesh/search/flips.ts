import { IntSet } from "../../base/lists.ts";
import { passes } from "../../contract/condition.ts";
import { ElementProbe } from "../../field/element.ts";
import { NONE, nextHalfEdge, previousHalfEdge, triangleOf } from "../../mesh/half-edges.ts";
import { flip } from "../editable/edits.ts";
import type { Workspace } from "../workspace.ts";

/** Under a constant tensor the flips end by themselves; under a varying one they can go round in circles. */
const MOST_SWEEPS = 1000;

/** Under an edge condition, flips each violating edge whose other diagonal does better, until there is none. */
export async function flipViolatingEdges({ mesh, assessor, settings, watch }: Workspace): Promise<void> {
  const { edges } = assessor;
  if (edges === undefined || settings.eachAlone) return;
  const probe = new ElementProbe(settings.field);
  let [current, next] = [new IntSet(), new IntSet()];
  const improves = (halfEdge: number): boolean => {
    const margin = edges.marginOfEdge(halfEdge, probe);
    if (passes(margin, settings.tolerance)) return false;
    const mark = mesh.journal.mark();
    const isBetter = flip(mesh, halfEdge) && edges.marginOfEdge(previousHalfEdge(halfEdge), probe) > margin;
    if (!isBetter) mesh.journal.undo(mark);
    mesh.journal.commit();
    return isBetter;
  };
  for (let halfEdge = 0; halfEdge < 3 * mesh.triangleSlots; halfEdge++) {
    if (mesh.isAlive(triangleOf(halfEdge)) && mesh.twins[halfEdge] > halfEdge) current.add(halfEdge);
  }
  for (let sweep = 0; sweep < MOST_SWEEPS && current.length > 0; sweep++) {
    if (!(await watch.proceed({ phase: "repair", elements: mesh.elements }))) return;
    for (let index = 0; index < current.length; index++) {
      const halfEdge = current.items[index];
      const twin = mesh.twins[halfEdge];
      if (mesh.segmentOf[halfEdge] !== NONE || !improves(halfEdge)) continue;
      next.add(halfEdge);
      next.add(nextHalfEdge(halfEdge));
      next.add(twin);
      next.add(nextHalfEdge(twin));
    }
    current.clear();
    [current, next] = [next, current];
  }
}
