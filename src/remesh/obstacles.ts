import { describePoint } from "../base/errors.ts";
import { ELEMENT_LIMIT } from "../base/limits.ts";
import { IntSet } from "../base/lists.ts";
import type { ElementCondition } from "../contract/condition.ts";
import type { RemeshSettings } from "../contract/remeshing.ts";
import { NONE, triangleOf } from "../mesh/half-edges.ts";
import { type AnyPosition, labelName, type Position } from "../mesh/mesh.ts";
import type { Obstacle, ObstacleCause } from "../result/repair.ts";
import { type EditableMesh, FREE, INFEASIBLE } from "./editable/editable-mesh.ts";
import { VIOLATING } from "./quality/assessor.ts";
import { findJump, type Point } from "./quality/jumps.ts";
import { centroidCoordinate } from "./quality/metric.ts";
import type { Workspace } from "./workspace.ts";

/** Further places with the same cause are summed up in one entry. */
const PLACES_PER_CAUSE = 8;
const NAMED_EDGES = 3;

/** Violating triangles that touch, with the triangles round them. */
interface Cluster {
  readonly violating: number[];
  readonly surroundings: number[];
}

export interface Finding<At extends AnyPosition = Position> {
  readonly cause: ObstacleCause;
  readonly at: At;
  readonly elements: number;
  /** A sentence that follows the explanation. */
  readonly detail?: string;
  /** In place of the usual explanation of the cause. */
  readonly explainOwn?: (where: string) => Explanation;
}

export type Explanation = Pick<Obstacle, "message" | "advice">;

function findClusters(mesh: EditableMesh): Cluster[] {
  const clusters: Cluster[] = [];
  const taken = new IntSet();
  const near = new IntSet();
  for (let seed = 0; seed < mesh.triangleSlots; seed++) {
    if (mesh.status[seed] !== VIOLATING || !taken.add(seed)) continue;
    const violating = [seed];
    near.clear();
    for (const triangle of violating) {
      for (let corner = 0; corner < 3; corner++) {
        for (const other of mesh.spokesOf(mesh.triangles[3 * triangle + corner]).map(triangleOf)) {
          near.add(other);
          if (mesh.status[other] === VIOLATING && taken.add(other)) violating.push(other);
        }
      }
    }
    clusters.push({ violating, surroundings: Array.from(near.values()) });
  }
  return clusters;
}

/** A place in one of these triangles where the tensor jumps. */
export function jumpAmong({ mesh, assessor }: Workspace, triangles: readonly number[]): Point | undefined {
  for (const triangle of triangles.slice(0, MOST_PROBED)) {
    const jump = findJump(assessor.field[mesh.region[triangle]], mesh, triangle);
    if (jump !== undefined) return jump;
  }
  return undefined;
}

/** Names the locked edges of these triangles, the longest in the metric first. */
function nameLockedEdges({ mesh, input }: Workspace, triangles: readonly number[]): string | undefined {
  const edges = triangles
    .flatMap((triangle: number): number[] => [3 * triangle, 3 * triangle + 1, 3 * triangle + 2])
    .filter((edge: number): boolean => mesh.segmentOf[edge] !== NONE)
    .sort((a: number, b: number): number => mesh.length(b) - mesh.length(a));
  const placeOf = (vertex: number): string => describePoint(mesh.coords[2 * vertex], mesh.coords[2 * vertex + 1]);
  const names = new Set(
    edges.map((edge: number): string => {
      const [from, to] = [mesh.triangles[edge], mesh.destination(edge)].sort((a: number, b: number): number => a - b);
      const { label } = mesh.segments[mesh.segmentOf[edge]];
      const isNamed = label !== NONE && !mesh.isOnSeam(edge);
      return `from ${placeOf(from)} to ${placeOf(to)}${isNamed ? ` on "${labelName(input.lines.labels[label])}"` : ""}`;
    }),
  );
  if (names.size === 0) return undefined;
  const more = names.size > NAMED_EDGES ? `, and ${names.size - NAMED_EDGES} more` : "";
  return `${names.size === 1 ? "The edge runs" : "They run"} ${[...names].slice(0, NAMED_EDGES).join(", ")}${more}.`;
}

function diagnose(workspace: Workspace, { violating, surroundings }: Cluster): Finding {
  const { mesh } = workspace;
  const elements = violating.length;
  const vertices = surroundings.flatMap((triangle: number): number[] => [
    ...mesh.triangles.subarray(3 * triangle, 3 * triangle + 3),
  ]);
  const pointOf = (vertex: number): Point => [mesh.coords[2 * vertex], mesh.coords[2 * vertex + 1]];
  const junction = vertices.find((vertex: number): boolean => (mesh.vertexFlags[vertex] & INFEASIBLE) !== 0);
  if (junction !== undefined) {
    const isApex = mesh.twins[mesh.spokesOf(junction)[0]] === NONE;
    return { cause: "junction", at: pointOf(junction), elements, explainOwn: isApex ? explainApex : undefined };
  }
  const jump = jumpAmong(workspace, surroundings);
  if (jump !== undefined) return { cause: "tensor-jump", at: jump, elements };
  const at: Point = [centroidCoordinate(mesh, violating[0], 0), centroidCoordinate(mesh, violating[0], 1)];
  const isLocked = mesh.segmentsLocked && vertices.some((vertex: number): boolean => mesh.constraint[vertex] !== FREE);
  if (!isLocked) return { cause: "stalled", at, elements };
  const touching = vertices.flatMap((vertex: number): number[] => mesh.spokesOf(vertex).map(triangleOf));
  const detail =
    nameLockedEdges(workspace, violating) ??
    nameLockedEdges(workspace, surroundings) ??
    nameLockedEdges(workspace, touching);
  return { cause: "locked-edge", at, elements, detail };
}

export const JUMP_ADVICE = "Declare a region whose edge follows the jump, and give each side a tensor of its own.";
/** A jump crosses many of the triangles that it spoils, so this many are enough to find it. */
const MOST_PROBED = 200;
/** Above this share of the element limit, the search has had no room to split. */
export const NEAR_LIMIT = 0.98;

export function jumpNote(jump: Point): string {
  return `The tensor jumps inside elements, for one at ${describePoint(...jump)}. ${JUMP_ADVICE}`;
}

function explainApex(where: string): Explanation {
  return {
    message: `No mesh can pass at the apex ${where}: its periodic sides need edges of equal length, and the tensor needs unequal ones.`,
    advice: "Give the tensor the symmetry of the sector, or cut off its tip.",
  };
}

function explainInPlane(cause: ObstacleCause, where: string): Explanation {
  switch (cause) {
    case "junction":
      return {
        message: `No mesh can pass at the junction ${where}: every material there is a sharp wedge in its own metric, and the edge lengths that the wedges need contradict one another.`,
        advice: "Part the junction into two nearby ones, or give a small region round it a single tensor.",
      };
    case "tensor-jump":
      return { message: `The tensor jumps inside elements ${where}.`, advice: JUMP_ADVICE };
    case "locked-edge":
      return {
        message: `Locked edges ${where} are too long, too short or too close together for the triangles on them.`,
        advice: "Leave out --lock-boundary, or divide those edges more evenly in the metric.",
      };
    default:
      return {
        message: `The search found no cure ${where}.`,
        advice: "Ask for more elements, or simplify the outline or smooth the tensor there.",
      };
  }
}

export function listPlaces<At extends AnyPosition>(
  findings: readonly Finding<At>[],
  explain: (cause: ObstacleCause, where: string) => Explanation,
): Obstacle<At>[] {
  const causes = new Set(findings.map((finding: Finding<At>): ObstacleCause => finding.cause));
  return [...causes].flatMap((cause: ObstacleCause): Obstacle<At>[] => {
    const byPlace = new Map<string, Finding<At>>();
    for (const finding of findings.filter((other: Finding<At>): boolean => other.cause === cause)) {
      const place = describePoint(...finding.at);
      byPlace.set(place, { ...finding, elements: finding.elements + (byPlace.get(place)?.elements ?? 0) });
    }
    const sorted = [...byPlace.values()].sort((a: Finding<At>, b: Finding<At>): number => b.elements - a.elements);
    const named = sorted
      .slice(0, PLACES_PER_CAUSE)
      .map(({ detail, explainOwn, ...finding }: Finding<At>): Obstacle<At> => {
        const where = `at ${describePoint(...finding.at)}`;
        const { message, advice } = explainOwn?.(where) ?? explain(cause, where);
        return { ...finding, message: detail === undefined ? message : `${message} ${detail}`, advice };
      });
    const rest = sorted.slice(PLACES_PER_CAUSE);
    if (rest.length === 0) return named;
    const elements = rest.reduce((sum: number, finding: Finding<At>): number => sum + finding.elements, 0);
    return [...named, { cause, elements, ...explain(cause, `at ${rest.length} more places`) }];
  });
}

/** Two significant digits, and words from a million up. */
export function roughly(count: number): string {
  const notation = count < 1e6 ? "standard" : "compact";
  return count.toLocaleString("en-US", { maximumSignificantDigits: 2, notation, compactDisplay: "long" });
}

const BEYOND_LIMIT = "Smooth the tensor, simplify the outline, or mesh a smaller domain.";

/** Whether a higher `maxElements` is allowed, and would hold the `needed` elements if their number is known. */
export function canRaiseLimit({ maxElements }: RemeshSettings, needed: number = 0): boolean {
  return Math.max(maxElements, needed) < ELEMENT_LIMIT;
}

/** `needed` is the estimate, if there is one. */
export function overLimit(settings: RemeshSettings, elements: number, needed?: number): Obstacle<never> {
  const { condition, maxElements } = settings;
  const limit = `the limit of ${maxElements.toLocaleString("en-US")}`;
  const message =
    needed === undefined
      ? `The mesh has reached ${limit} elements.`
      : `Meeting "${condition.id}" needs about ${roughly(needed)} elements, more than ${limit}.`;
  const advice = condition.fallback === undefined ? undefined : condition.advice;
  const cure = canRaiseLimit(settings, needed) ? "Raise --max-elements, or smooth the tensor." : BEYOND_LIMIT;
  return { cause: "max-elements", elements, message, advice: advice ?? cure };
}

export function coarsenedNote({ maxElements }: RemeshSettings): string {
  return `The mesh was made coarser throughout, to stay within the limit of ${maxElements.toLocaleString("en-US")} elements.`;
}

export function interrupted(cause: "time-limit" | "cancelled", elements: number): Obstacle<never> {
  const [message, advice] =
    cause === "cancelled"
      ? ["The work was cancelled.", "Run it again, or repair the mesh that was written."]
      : ["The time limit was reached.", "Raise --time-limit."];
  return { cause, elements, message, advice };
}

/** Accounts for the `violations` triangles whose status says that they violate. */
export function findObstacles(workspace: Workspace, violations: number): Obstacle[] {
  const { mesh, assessor, settings, watch } = workspace;
  if (violations === 0) return [];
  if (watch.stopped !== undefined) return [interrupted(watch.stopped, violations)];
  if (mesh.elements > NEAR_LIMIT * settings.maxElements - 2) return [overLimit(settings, violations)];
  const hasCure = assessor.parts.some((part: ElementCondition): boolean => part.cure !== undefined);
  if (assessor.edges === undefined && !hasCure) {
    const { id, advice = "Try a weaker condition." } = settings.condition;
    return [{ cause: "unreachable", elements: violations, message: `No edit leads on toward "${id}".`, advice }];
  }
  return listPlaces(
    findClusters(mesh).map((cluster: Cluster): Finding => diagnose(workspace, cluster)),
    explainInPlane,
  );
}
