import { describePoint, MonomeshError } from "../../base/errors.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import type { Outline, Polygon } from "../../mesh/outline.ts";
import { TriangleLocator } from "../../mesh/search/locator.ts";
import { buildOutline } from "../../problem/domain.ts";
import type { CheckedProblem } from "../../problem/problem.ts";
import { rejoinGraph } from "../../triangulate/graph.ts";
import { refuseOutline, toleranceOf } from "../../triangulate/segments.ts";
import type { Strand } from "../../triangulate/snap/contacts.ts";
import { isBetweenParts } from "../../triangulate/snap/gaps.ts";
import { geographicWarning } from "../../triangulate/snap/geographic.ts";
import { type JoinedOutline, joinOutline, widthOf } from "../../triangulate/snap/join.ts";
import { noiseOf } from "../../triangulate/snap/precision.ts";
import { type Gap, least } from "../../triangulate/snap/snap.ts";
import { triangulateOutline } from "../../triangulate/triangulate.ts";
import type { Host } from "../host.ts";

/** The distances that are tried as a cure, as multiples of the widest gap. Closing one gap can show a wider one. */
const CURE_FACTORS = [1.05, 2, 4];

/** An outline from a file. One that was traced from a mesh has nothing to join within itself. */
export interface GivenOutline {
  readonly outline: Outline;
  readonly isTraced: boolean;
  /** The default snapping distance, if the coordinates no longer show how they were rounded. */
  readonly snap?: number;
}

/** Triangulates the problem's domain, and tells what was joined and which hairline gaps are left. */
export function meshDomain(host: Host, problem: CheckedProblem, given?: GivenOutline): Mesh {
  const join = (snap?: number): JoinedOutline => joinDomain(problem, given, snap);
  const joined = join(problem.data.domain?.snap ?? given?.snap);
  const { outline, joins, gaps } = joined;
  const mesh = attempt((): Mesh => triangulate(joined, host.warn));
  if (mesh instanceof MonomeshError) {
    const cure = gaps.length > 0 ? findCure(join, gaps) : undefined;
    if (cure === undefined) throw mesh;
    throw new MonomeshError(mesh.code, `${mesh.reason}; ${describeGaps(gaps, cure)}`, mesh.place);
  }
  if (joins.length > 0) host.note(describeJoins(joins));
  const open = gapsThatMatter(gaps, mesh);
  if (open.length > 0) host.warn(describeGaps(open, findCure(join, open)));
  const geographic = geographicWarning({ ...outline, units: given?.outline.units });
  if (geographic !== undefined) host.warn(geographic);
  return mesh;
}

function joinDomain(problem: CheckedProblem, given: GivenOutline | undefined, snap?: number): JoinedOutline {
  const ofGraph = given && rejoinGraph(given.outline, snap);
  const base = ofGraph?.outline ?? given?.outline;
  const settled = ofGraph !== undefined || given?.isTraced ? base : undefined;
  const { outline, joins, gaps } = joinOutline(buildOutline(problem, base), snap, settled);
  return { outline, joins: [...(ofGraph?.joins ?? []), ...joins], gaps: [...(ofGraph?.gaps ?? []), ...gaps] };
}

/** Vertices on the two sides of a gap that is mere noise could not be told from hanging nodes. The default joins it. */
function triangulate({ outline, gaps }: JoinedOutline, warn?: (message: string) => void): Mesh {
  const shells = outline.polygons.map(({ shell }: Polygon): Float64Array => shell.coords);
  const noise = noiseOf(widthOf(shells), toleranceOf(shells));
  const unmeshable = gaps.find(
    ({ width, between }: Gap): boolean => width < noise && between.every(({ isRing }: Strand): boolean => isRing),
  );
  if (unmeshable !== undefined)
    refuseOutline(`the sliver at ${describePoint(...unmeshable.at)} is too narrow to be meshed`);
  return triangulateOutline(outline, warn);
}

function attempt<Value>(action: () => Value): Value | MonomeshError {
  try {
    return action();
  } catch (error) {
    if (error instanceof MonomeshError) return error;
    throw error;
  }
}

/** A region or a line that overshoots the boundary is clipped, and leaves nothing thin. */
function gapsThatMatter(gaps: readonly Gap[], mesh: Mesh): readonly Gap[] {
  if (gaps.every(isBetweenParts)) return gaps;
  const locator = new TriangleLocator(mesh);
  return gaps.filter((gap: Gap): boolean => {
    locator.locate(...gap.at);
    return isBetweenParts(gap) || locator.distance === 0;
  });
}

/** A snapping distance with which the domain is seen to mesh and to have no gap left. */
function findCure(join: (snap: number) => JoinedOutline, gaps: readonly Gap[]): number | undefined {
  const cures = (snap: number): boolean => {
    const joined = join(snap);
    return gapsThatMatter(joined.gaps, triangulate(joined)).length === 0;
  };
  const { width } = widestOf(gaps);
  return CURE_FACTORS.map((factor: number): number => roundUp(factor * width)).find(
    (snap: number): boolean => attempt((): boolean => cures(snap)) === true,
  );
}

/** To one digit. */
function roundUp(value: number): number {
  const place = 10 ** Math.floor(Math.log10(value));
  return Number((Math.ceil(value / place) * place).toPrecision(1));
}

function widestOf(gaps: readonly Gap[]): Gap {
  return least(gaps, ({ width }: Gap): number => -width);
}

function describeWidest(gaps: readonly Gap[]): string {
  const { at, width, between } = widestOf(gaps);
  const [one, other] = between;
  const features = one === other ? `the ends of ${one.name}` : `${one.name} and ${other.name}`;
  const others = gaps.length > 1 ? `, the widest of ${gaps.length} such places` : "";
  return `${features} miss each other by ${Number(width.toPrecision(2))} at ${describePoint(...at)}${others}`;
}

function describeJoins(joins: readonly Gap[]): string {
  return `Features of the outline were joined: as given, ${describeWidest(joins)}. --snap sets the distance; 0 joins none.`;
}

function describeGaps(gaps: readonly Gap[], cure: number | undefined): string {
  const effect = gaps.some(isBetweenParts)
    ? "a gap there is a boundary, and an overlap a sliver"
    : "that leaves a sliver";
  const advice =
    cure === undefined ? "give them the same vertices (no --snap was found that joins all)" : `use --snap ${cure}`;
  return `${describeWidest(gaps)}: ${effect}; if they should meet, ${advice}`;
}
