// Joins the nodes of a user's mesh that coincide, or tells of them.

import { MonomeshError } from "../../base/errors.ts";
import { counted } from "../../base/numbers.ts";
import { mergeNodes } from "../../mesh/check/merge-nodes.ts";
import { type Contact, type Duplicate, Seams } from "../../mesh/check/seams.ts";
import { checkedBoundary } from "../../mesh/check/validate.ts";
import { HalfEdgeIndex } from "../../mesh/half-edges.ts";
import { FaceNeighbours } from "../../mesh/half-faces.ts";
import { type AnyMesh, dimensionOf, elementCount, facetsOf, isVolume, vertexCount, vertexId } from "../../mesh/mesh.ts";
import { describeVertex } from "../../mesh/vertices.ts";
import type { Host } from "../host.ts";
import { blaming } from "./open.ts";

/** From here on, the check takes longer than the start of a thread. */
const WORTH_A_THREAD = { 2: 600_000, 3: 150_000 } as const;

/** The mesh, validated, and with its nodes joined if the host asks for that. */
export function checkSeams<Kind extends AnyMesh>(host: Host, given: Kind, file?: string): Kind {
  const warn = (message: string): void => host.warn(file === undefined ? message : `${file}: ${message}`);
  let mesh = given;
  const duplicates = host.mergeNodes ? duplicatesOf(given) : [];
  if (duplicates.length > 0) {
    mesh = mergeNodes(given, duplicates, warn);
    const joined = `${counted(duplicates.length, "node")} to others in the same place`;
    host.note(`--merge-nodes joined ${joined}, such as ${describePair(given, widest(duplicates))}.`);
  }
  const check = (): string[] => blaming({ file }, (): string[] => seamWarnings(mesh, host.mergeNodes));
  if (host.postponed === undefined || host.mergeNodes || elementCount(mesh) < WORTH_A_THREAD[dimensionOf(mesh)]) {
    check().forEach(warn);
    return mesh;
  }
  // The warnings come late with a thread or without, so that the result is the same. A fault is always worded here.
  const warnings = host.checkAside?.(mesh) ?? check();
  host.postponed.push(async (): Promise<void> => ((await warnings) ?? check()).forEach(warn));
  return mesh;
}

/** Throws unless the mesh is valid. */
export function seamWarnings(mesh: AnyMesh, isMerged: boolean): string[] {
  const seams = new Seams(mesh, isMerged ? checkedBoundary(mesh) : boundaryOrAdvice(mesh));
  const unmerged = isMerged ? undefined : describeUnmerged(mesh, seams);
  const warnings = unmerged === undefined ? [] : [unmerged];
  const gap = seams.findUnmatchedGap();
  if (gap !== undefined) {
    warnings.push(
      `separate parts nearly touch: node ${vertexId(mesh, gap.vertex)} at ${placeOf(mesh, gap.vertex)} ` +
        `is ${describeWidth(gap)} from ${isVolume(mesh) ? "a face" : "an edge"} of another part, and nothing flows between them; --merge-nodes finds ` +
        "no node there to join it to, so mesh the parts together if they are one domain",
    );
  }
  return warnings;
}

/** Of a mesh that need not be valid. */
function duplicatesOf(mesh: AnyMesh): readonly Duplicate[] {
  const vertices = vertexCount(mesh);
  const sides = isVolume(mesh)
    ? new FaceNeighbours(mesh.tetrahedra, vertices)
    : new HalfEdgeIndex(mesh.triangles, vertices);
  return new Seams(mesh, sides.boundary()).duplicates;
}

/** Copies of a node that were rounded apart make their cells overlap, and the error then names the cure. */
function boundaryOrAdvice(mesh: AnyMesh): number[] {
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

function isCuredByMerging(mesh: AnyMesh): boolean {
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

function describeUnmerged(mesh: AnyMesh, seams: Seams): string | undefined {
  const between = seams.duplicates.filter(({ vertex, original }: Duplicate): boolean =>
    seams.areApart(vertex, original),
  );
  const summary = (found: readonly Duplicate[]): string =>
    `${counted(found.length, "node")} in the place of another, such as ${describePair(mesh, widest(found))}`;
  if (between.length > 0) {
    return `separate parts touch but share no node, so nothing flows between them: the mesh has ${summary(between)}; --merge-nodes joins them`;
  }
  // A crack whose side is in a group is meant.
  const { vertices, labels, labelOf } = facetsOf(mesh);
  const labelAt = (corner: number): number => labelOf[Math.floor(corner / dimensionOf(mesh))];
  const inGroup = new Set(vertices.filter((_: number, corner: number): boolean => labels[labelAt(corner)].length > 0));
  const unnamed = seams.duplicates.filter(
    ({ vertex, original }: Duplicate): boolean => !inGroup.has(vertex) && !inGroup.has(original),
  );
  if (unnamed.length === 0) return undefined;
  return `the mesh has ${summary(unnamed)}; the seam is taken as a crack, with a boundary on each side, and --merge-nodes closes it`;
}

function widest(duplicates: readonly Duplicate[]): Duplicate {
  return duplicates.reduce((most: Duplicate, next: Duplicate): Duplicate => (next.width > most.width ? next : most));
}

function describePair(mesh: AnyMesh, pair: Duplicate): string {
  const nodes = `nodes ${vertexId(mesh, pair.original)} and ${vertexId(mesh, pair.vertex)}`;
  return `${nodes} at ${placeOf(mesh, pair.original)}, ${describeWidth(pair)} apart`;
}

function placeOf(mesh: AnyMesh, vertex: number): string {
  return describeVertex(mesh.coords, vertex, dimensionOf(mesh));
}

function describeWidth({ width }: Contact): number {
  return Number(width.toPrecision(2));
}
