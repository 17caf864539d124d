// Joins the nodes of a user's mesh that coincide, or tells of them.

import { MonomeshError } from "../../base/errors.ts";
import { counted } from "../../base/numbers.ts";
import { mergeNodes } from "../../mesh/check/merge-nodes.ts";
import { type Contact, type Duplicate, Seams } from "../../mesh/check/seams.ts";
import { checkedBoundary } from "../../mesh/check/validate.ts";
import { HalfEdgeIndex } from "../../mesh/half-edges.ts";
import { type Mesh, vertexCount, vertexId } from "../../mesh/mesh.ts";
import { describeVertex } from "../../mesh/vertices.ts";
import type { Host } from "../host.ts";

/** The mesh, validated, and with its nodes joined if the host asks for that. */
export function checkSeams(host: Host, given: Mesh, file?: string): Mesh {
  const warn = (message: string): void => host.warn(file === undefined ? message : `${file}: ${message}`);
  let mesh = given;
  const duplicates = host.mergeNodes ? duplicatesOf(given) : [];
  if (duplicates.length > 0) {
    mesh = mergeNodes(given, duplicates, warn);
    const joined = `${counted(duplicates.length, "node")} to others in the same place`;
    host.note(`--merge-nodes joined ${joined}, such as ${describePair(given, widest(duplicates))}.`);
  }
  const seams = new Seams(mesh, host.mergeNodes ? checkedBoundary(mesh) : boundaryOrAdvice(mesh));
  const unmerged = host.mergeNodes ? undefined : describeUnmerged(mesh, seams);
  if (unmerged !== undefined) warn(unmerged);
  const gap = seams.findUnmatchedGap();
  if (gap !== undefined) {
    warn(
      `separate parts nearly touch: node ${vertexId(mesh, gap.vertex)} at ${describeVertex(mesh.coords, gap.vertex)} ` +
        `is ${describeWidth(gap)} from an edge of another part, and nothing flows between them; --merge-nodes finds ` +
        "no node there to join it to, so mesh the parts together if they are one domain",
    );
  }
  return mesh;
}

/** Of a mesh that need not be valid. */
function duplicatesOf(mesh: Mesh): readonly Duplicate[] {
  return new Seams(mesh, new HalfEdgeIndex(mesh.triangles, vertexCount(mesh)).boundary()).duplicates;
}

/** Copies of a node that were rounded apart make their triangles overlap, and the error then names the cure. */
function boundaryOrAdvice(mesh: Mesh): number[] {
  try {
    return checkedBoundary(mesh);
  } catch (error) {
    if (!(error instanceof MonomeshError && isCuredByMerging(mesh))) throw error;
    throw new MonomeshError(
      error.code,
      `${error.message}; --merge-nodes cures this, by joining nodes that nearly coincide`,
    );
  }
}

function isCuredByMerging(mesh: Mesh): boolean {
  const duplicates = duplicatesOf(mesh);
  if (duplicates.length === 0) return false;
  try {
    checkedBoundary(mergeNodes(mesh, duplicates, (): void => {}));
    return true;
  } catch (error) {
    if (error instanceof MonomeshError) return false;
    throw error;
  }
}

function describeUnmerged(mesh: Mesh, seams: Seams): string | undefined {
  const between = seams.duplicates.filter(({ vertex, original }: Duplicate): boolean =>
    seams.areApart(vertex, original),
  );
  const summary = (found: readonly Duplicate[]): string =>
    `${counted(found.length, "node")} in the place of another, such as ${describePair(mesh, widest(found))}`;
  if (between.length > 0) {
    return `separate parts touch but share no node, so nothing flows between them: the mesh has ${summary(between)}; --merge-nodes joins them`;
  }
  // A crack whose side is in a group is meant.
  const { vertices, labels, labelOf } = mesh.lines;
  const inGroup = new Set(vertices.filter((_: number, end: number): boolean => labels[labelOf[end >> 1]].length > 0));
  const unnamed = seams.duplicates.filter(
    ({ vertex, original }: Duplicate): boolean => !inGroup.has(vertex) && !inGroup.has(original),
  );
  if (unnamed.length === 0) return undefined;
  return `the mesh has ${summary(unnamed)}; the seam is taken as a crack, with a boundary on each side, and --merge-nodes closes it`;
}

function widest(duplicates: readonly Duplicate[]): Duplicate {
  return duplicates.reduce((most: Duplicate, next: Duplicate): Duplicate => (next.width > most.width ? next : most));
}

function describePair(mesh: Mesh, pair: Duplicate): string {
  const nodes = `nodes ${vertexId(mesh, pair.original)} and ${vertexId(mesh, pair.vertex)}`;
  return `${nodes} at ${describeVertex(mesh.coords, pair.original)}, ${describeWidth(pair)} apart`;
}

function describeWidth({ width }: Contact): number {
  return Number(width.toPrecision(2));
}
