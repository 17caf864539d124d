import { counted, grouped, rounded } from "../base/numbers.ts";
import { isVolume, vertexCount } from "../mesh/mesh.ts";
import { describeFiles, describeTensor } from "./input.ts";
import { describeExcess, describeGrowth, isOverLimit } from "./longest-edge.ts";
import type { Smoothing } from "./repair.ts";
import type { AnyResult } from "./result.ts";
import { describeStepRange } from "./terms.ts";
import { type ConditionInfo, holdsStrictly, type SchemeInfo, theoremOf, usualCondition } from "./theorem.ts";
import { showsBreach } from "./verification.ts";
import { describeBreaches, describeOtherData, describeSolve, solutionInBrief } from "./verification-account.ts";

export type Fact = readonly [label: string, text: string];

/** A result in sentences, so that the summary and every report say the same. A list is empty if its work was not done. */
export interface Account {
  /** The verdict, which starts with "PASS:" or "FAIL:". */
  readonly headline: string;
  /** What the verdict is about: the input's files, the tensor and the scheme. */
  readonly subject: readonly Fact[];
  /** The little that a reader in a hurry needs of `repair`, `solve` and `otherData`. */
  readonly outcome: Readonly<Record<"repair" | "solution" | "breach", readonly string[]>>;
  /** What follows from the verdict. */
  readonly meaning: readonly string[];
  /** What the verdict does not speak for. */
  readonly notCovered: readonly string[];
  readonly repair: readonly string[];
  readonly mesh: readonly string[];
  /** The solve with the problem's own data. */
  readonly solve: readonly string[];
  readonly otherData: readonly string[];
}

export const DIFFUSION_ALONE =
  'This is for steady diffusion alone: add "velocity", "reaction" or "time" to test those too.';

/** What the verdict went by. */
interface Judge {
  readonly scheme: SchemeInfo;
  readonly condition: ConditionInfo;
}

/** Without the judge, as when its plugin is not loaded, nothing is said of what the verdict means. */
export function accountOf(result: AnyResult, judge?: Judge): Account {
  const { verification } = result;
  return {
    headline: headline(result),
    subject: describeSubject(result, judge),
    outcome: {
      repair: [...repairInBrief(result), ...describeGrowth(result.longestEdge)],
      solution: verification ? solutionInBrief(verification) : [],
      breach: verification ? describeBreaches(verification) : [],
    },
    meaning: [...(judge ? describeMeaning(result, judge) : []), ...describeTerms(result), ...describeCoverage(result)],
    notCovered: describeGaps(result, judge),
    repair: [...describeRepair(result), ...describeGrowth(result.longestEdge)],
    mesh: describeMesh(result),
    solve: verification ? describeSolve(verification) : [],
    otherData: verification ? describeOtherData(verification) : [],
  };
}

function describeSubject({ input, scheme }: AnyResult, judge?: Judge): Fact[] {
  const files = input && describeFiles(input);
  const facts: Fact[] = files === undefined ? [] : [["File", files]];
  if (input) facts.push(["Tensor", describeTensor(input)]);
  return [...facts, ["Scheme", judge ? `${judge.scheme.name} (${scheme})` : scheme]];
}

/** What was found and what it cost, without the counts of edits. */
function repairInBrief(result: AnyResult): string[] {
  const { repair, original } = result;
  if (repair === undefined) return [];
  const { violations, elements } = repair.before;
  const mesh = `${original?.isGiven ? "given" : "generated"} mesh`;
  const found = `${grouped(violations)} of the ${counted(elements, "element")} of the ${mesh} violated.`;
  const isCount = (sentence: string): boolean => /^(Found|Changed|Unmoved):/.test(sentence);
  const costs = describeRepair(result).filter((sentence: string): boolean => !isCount(sentence));
  return [
    found,
    ...(repair.readapted && original?.isGiven ? ["The whole mesh was adapted to the tensor."] : []),
    ...costs,
  ];
}

function describeRepair({ mesh, repair, original, analysis }: AnyResult): string[] {
  if (repair === undefined) return [];
  const { before, flips, splits, collapses, moves } = repair;
  const found =
    `Found: ${grouped(before.violations)} of the ${counted(before.elements, "element")} of the ` +
    `${original?.isGiven ? "given" : "generated"} mesh violated "${analysis.condition}".`;
  if (flips + splits + collapses + moves === 0 && !repair.readapted) return [found, "Changed: nothing."];
  const edits =
    `${counted(flips, isVolume(mesh) ? "flip" : "edge flip")}, ${counted(splits, "split")}, ` +
    `${counted(collapses, "collapse")} and ${counted(moves, "vertex move")}`;
  const changed = `Changed: ${repair.readapted ? "the whole mesh was adapted to the tensor; " : ""}${edits}.`;
  const smoothed = repair.smoothing ? [describeSmoothing(repair.smoothing, isVolume(mesh) ? "volume" : "area")] : [];
  if (!original?.isGiven) return [found, changed, ...smoothed];
  const given = counted(vertexCount(original.mesh), "given vertex", "given vertices");
  return [found, changed, `Unmoved: ${grouped(repair.unmovedVertices)} of the ${given}.`, ...smoothed];
}

function describeSmoothing({ measureChange, largestDistance }: Smoothing, measure: string): string {
  const change = `the ${measure} changed by ${rounded(100 * measureChange, 3)}%`;
  return `Smoothed: ${change}, and the ${measure === "area" ? "curves" : "surfaces"} lie up to ${rounded(largestDistance, 3)} from the given ones.`;
}

function describeMesh({ mesh, analysis: { angles, piecewiseConstant } }: AnyResult): string[] {
  const vertices = counted(mesh.vertices, "vertex", "vertices");
  const size =
    mesh.dimension === 3
      ? `${counted(mesh.elements, "tetrahedron", "tetrahedra")}, ${vertices}, volume ${rounded(mesh.volume, 6)}.`
      : `${counted(mesh.elements, "element")}, ${vertices}, area ${rounded(mesh.area, 6)}.`;
  return [
    size,
    `${isVolume(mesh) ? "Dihedral angles" : "Angles"} run from ${rounded(angles.min)} to ${rounded(angles.max)} degrees in the metric of the inverse tensor.`,
    piecewiseConstant ? "The tensor is constant on each element." : "The tensor varies within elements.",
  ];
}

function headline({ verdict, cancelled, mesh, analysis, verification, longestEdge }: AnyResult): string {
  const { violations, condition, tolerance } = analysis;
  const leniently = holdsStrictly(analysis, condition) ? "" : ` to a tolerance of ${tolerance}`;
  const elements = counted(mesh.elements, "element");
  const found =
    violations === 0
      ? `"${condition}" holds on all of ${elements}${leniently}`
      : `"${condition}" is violated on ${grouped(violations)} of ${elements}`;
  if (verdict === "pass") return `PASS: ${found}${verification?.holds ? ", and the solve stayed within bounds" : ""}.`;
  if (cancelled) return `FAIL: interrupted; ${found}.`;
  if (isOverLimit(longestEdge))
    return `FAIL: ${found}, ${violations === 0 ? "but" : "and"} ${describeExcess(longestEdge)}.`;
  const [finding] = analysis.diagnosis ?? [];
  if (violations === 0 && finding !== undefined) {
    return `FAIL: ${found}, but ${finding.term === "time" ? "the time step is not safe" : "the whole operator has positive entries"}.`;
  }
  if (verification === undefined || !showsBreach(verification)) return `FAIL: ${found}.`;
  const breach = verification.holds === false ? "the solve breached" : "other data would breach";
  return `FAIL: ${found}, ${violations === 0 ? "but" : "and"} ${breach} the maximum principle.`;
}

function describeTerms({ verdict, analysis: { terms, timeStep } }: AnyResult): string[] {
  if (terms === undefined) return verdict === "pass" ? [DIFFUSION_ALONE] : [];
  if (timeStep === undefined) return [];
  const steady = timeStep.step === undefined ? ['As "time" has no "step", the verdict is for the steady problem.'] : [];
  return [...steady, describeStepRange(timeStep)];
}

function describeCoverage({ alsoCovers }: AnyResult): string[] {
  if (alsoCovers.length === 0) return [];
  return [`As the tensor is constant on each element, this verdict also covers ${alsoCovers.join(" and ")}.`];
}

function describeGaps({ scheme, alsoCovers, analysis, verification }: AnyResult, judge?: Judge): string[] {
  const alike = alsoCovers.length > 0 ? " and those named above" : "";
  const lines = [`Other tensors, and methods other than the ${judge?.scheme.name ?? scheme} scheme${alike}.`];
  if (analysis.terms)
    lines.push("Upwinding, and other rules of quadrature for coefficients that vary within an element.");
  if (verification === undefined) lines.push("The solution: nothing was solved.");
  if (verification?.holds === null) lines.push("The problem's own data, to which no bound applies.");
  if (verification?.worstCaseMethod === "lower-bound") lines.push("The exact worst case: only a lower bound is known.");
  if (analysis.lipschitz === "estimate") lines.push("The tensor between its samples: L and lambda_min are estimates.");
  return lines;
}

/** A theorem is named only for a pass, and only in the condition's own words, which carry its assumptions. */
function describeMeaning(result: AnyResult, { scheme, condition }: Judge): string[] {
  const { verdict, cancelled, analysis, verification, repair } = result;
  const defaultCondition = usualCondition(scheme, analysis);
  const usual = scheme.conditions.find(({ id }: ConditionInfo): boolean => id === defaultCondition);
  if (verdict === "pass") {
    // Only one condition's theorem speaks of the other terms.
    const proving = (analysis.terms && usual) || condition;
    const noTheorem = `"${condition.id}" (${condition.description}) does not by itself imply the maximum principle.`;
    if (proving.guarantee === undefined) return [noTheorem];
    return [theoremOf(analysis, proving) ?? "The maximum principle is not guaranteed on this mesh: see the warning."];
  }
  if (cancelled) return ["This is the best mesh so far. Nothing was solved on it."];
  const isDiagnosed = Boolean(analysis.diagnosis?.length);
  if (analysis.violations === 0 && !isDiagnosed) {
    if (isOverLimit(result.longestEdge))
      return ["Raise --max-edge, or the --max-elements or --time-limit that ended the work."];
    if (condition.id === defaultCondition) return ["The tolerance lets margins pass that this problem cannot bear."];
    return [`The condition does not protect this problem. The scheme's default is "${defaultCondition}".`];
  }
  const lines: string[] = [];
  if (usual && !isDiagnosed && theoremOf(analysis, usual) !== undefined) {
    lines.push(`However, "${usual.id}" holds on every element. ${usual.guarantee}`);
  } else if (verification === undefined) {
    lines.push("The maximum principle is not guaranteed on this mesh.");
  } else if (showsBreach(verification)) {
    lines.push("The maximum principle does not hold on this mesh.");
  } else {
    lines.push("No breach was found, but the condition does not guarantee the maximum principle on this mesh.");
  }
  if (condition.advice !== undefined && !repair?.obstacles.length) lines.push(condition.advice);
  return lines;
}
