// Finds what each key of `boundary` names: a part of the boundary, or a surface, line or point inside the domain.

import { HalfEdgeIndex, NONE } from "../../mesh/half-edges.ts";
import { labelsInUse } from "../../mesh/labels.ts";
import { type AnyMesh, facetsOf, isVolume, type Markers, vertexCount } from "../../mesh/mesh.ts";
import { boundaryLabels } from "../boundary.ts";
import type { ByGroup, GivenCondition } from "../equation.ts";
import type { BoundaryCondition, ByLabel, Model } from "../model.ts";
import type { Scope } from "../scope.ts";
import { GroupIndex } from "./groups.ts";

const IMPLIED: BoundaryCondition = { kind: "dirichlet", value: (): number => 0, isImplied: true };

/** The keys that name groups of one kind of marker. */
class Target {
  readonly groups: GroupIndex;
  readonly named: Map<string, GivenCondition> = new Map();
  private readonly isUsed: Uint8Array;

  constructor(markers: Markers, groups: GroupIndex = new GroupIndex(markers.labels, "boundary")) {
    this.groups = groups;
    this.isUsed = labelsInUse(markers);
  }

  labelsOf(key: string): number[] {
    return this.groups.labelsOf(key).filter((label: number): boolean => this.isUsed[label] === 1);
  }

  resolve({ path }: ByGroup<GivenCondition>, scope: Scope): ByLabel {
    return this.groups.resolve({ path, named: this.named }, scope);
  }
}

/** A group of edges or faces with any on the boundary takes its data there alone, and so does `default`. */
export function bindBoundary(
  given: ByGroup<GivenCondition>,
  mesh: AnyMesh,
  scope: Scope,
): Pick<Model, "boundary" | "defaultBoundary" | "inner"> {
  const outer = new Target(facetsOf(mesh));
  const facets = new Target(facetsOf(mesh), outer.groups);
  const lines = isVolume(mesh) ? new Target(mesh.lines) : undefined;
  const points = new Target(mesh.points);
  const targets = lines ? [facets, lines, points] : [facets, points];
  const reject = (key: string, reason: string): never => scope.reject("invalid-problem", [...given.path, key], reason);
  const onBoundary = given.named.size === 0 ? new Set<number>() : labelsOnBoundary(mesh);

  if (given.fallback?.isRate) reject("default", "a rate is for a named point. The boundary takes { flux }.");
  for (const [key, condition] of given.named) {
    const having = targets.filter((target: Target): boolean => target.labelsOf(key).length > 0);
    if (having.length === 0) reject(key, explainAbsence(key, targets));
    // Tags are counted by dimension, so a point may share one with a line.
    const target = condition.isRate ? having[having.length - 1] : having[0];
    if (condition.isRate && target !== points)
      reject(key, `"${key}" is no point, so it takes no rate. Give { flux }, the inflow per length or area.`);
    if (target === points && condition.kind === "flux" && !condition.isRate)
      reject(key, `"${key}" is a point, so it takes no flux. Give { rate }, its total inflow.`);
    const isOuter = target === facets && facets.labelsOf(key).some((label: number): boolean => onBoundary.has(label));
    (isOuter ? outer : target).named.set(key, condition);
  }

  const defaultBoundary = given.fallback ?? IMPLIED;
  const boundary = outer
    .resolve(given, scope)
    .map((condition?: BoundaryCondition): BoundaryCondition => condition ?? defaultBoundary);
  if (outer.named.size === given.named.size) return { boundary, defaultBoundary };
  const inner = {
    facets: facets.resolve(given, scope),
    lines: lines?.resolve(given, scope) ?? [],
    points: points.resolve(given, scope),
  };
  // Two wells that fall on one vertex would leave one of them out.
  const keyAt = new Map<string, string>();
  for (const key of points.named.keys()) {
    const place = String(points.labelsOf(key));
    if (keyAt.has(place))
      reject(key, `"${keyAt.get(place)}" is the same vertex. Give it one value, or the sum of rates.`);
    keyAt.set(place, key);
  }
  return { boundary, defaultBoundary, inner };
}

function explainAbsence(key: string, targets: readonly Target[]): string {
  const [first, ...others] = targets.map(({ groups }: Target): GroupIndex => groups);
  const isKnown = [first, ...others].some((groups: GroupIndex): boolean => groups.labelsOf(key).length > 0);
  return isKnown
    ? `no part of "${key}" lies in the domain, so it can take no data.`
    : first.explainUnknown(key, others);
}

/** In the plane it looks only round the labelled lines, which is quicker than finding the whole boundary. */
function labelsOnBoundary(mesh: AnyMesh): Set<number> {
  if (isVolume(mesh)) return new Set(boundaryLabels(mesh).labels.values());
  const { vertices, labelOf } = mesh.lines;
  const halfEdges = new HalfEdgeIndex(mesh.triangles, vertexCount(mesh), vertices);
  const onBoundary = new Set<number>();
  labelOf.forEach((label: number, line: number): void => {
    const from = vertices[2 * line];
    const to = vertices[2 * line + 1];
    if (halfEdges.find(from, to) === NONE || halfEdges.find(to, from) === NONE) onBoundary.add(label);
  });
  return onBoundary;
}
