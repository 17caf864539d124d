import { describePoint } from "../base/errors.ts";
import { counted, rounded } from "../base/numbers.ts";
import type { AnyPosition } from "../mesh/mesh.ts";
import type { CiarletTest, SolveCheck, SourceTest, ValueSet, Verification } from "./verification.ts";

const SET_NAMES: readonly ValueSet["name"][] = ["nodes", "edges", "faces", "elements"];
const NO_BOUND = "Source and inflow take both signs, so no bound applies.";

function describeRanges(check: SolveCheck<AnyPosition>): string {
  const ranges = SET_NAMES.flatMap((name: ValueSet["name"]): string[] => {
    const range = check[name];
    return range ? [`from ${rounded(range.min, 6)} to ${rounded(range.max, 6)} on ${name}`] : [];
  });
  return ranges.join(", and ");
}

export function solutionInBrief(check: SolveCheck<AnyPosition>): string[] {
  const when = check.steps ? ` after ${counted(check.steps, "time step")}` : "";
  return [`${describeRanges(check)}${when}.`, ...(check.holds === null ? [NO_BOUND] : [])];
}

/** The size and the place of each breach, for the problem's own data and for any other. */
export function describeBreaches(verification: Verification<AnyPosition>): string[] {
  const { worstCaseAt, ciarlet, sourceTest } = verification;
  const found = [
    ...describeExcesses(verification, "The solution"),
    ...(worstCaseAt ? describeWorstCase(verification).slice(0, 1) : []),
  ];
  if (found.length > 0) return found;
  if (sourceTest?.holds === false) return [describeSourceTest(sourceTest)];
  return ciarlet?.holds === false ? [describeCiarlet(ciarlet)] : [];
}

export function describeSolve(check: SolveCheck<AnyPosition>): string[] {
  const accuracy =
    `Solved for ${counted(check.unknowns, "unknown")}, with a residual of ${rounded(check.residual, 2)} of the range. ` +
    `Rounding can explain an excess of at most ${rounded(check.noise, 2)}.`;
  const subject = check.steps ? `After ${counted(check.steps, "time step")}, the solution` : "The solution";
  return [`${subject} runs ${describeRanges(check)}.`, ...describeBounds(check), accuracy];
}

function describeBounds(check: SolveCheck<AnyPosition>): string[] {
  const { holds, bounds } = check;
  if (holds === null) return [NO_BOUND];
  const demands = [
    ...(bounds.lower === null ? [] : [`at least ${rounded(bounds.lower, 6)}`]),
    ...(bounds.upper === null ? [] : [`at most ${rounded(bounds.upper, 6)}`]),
  ];
  const demand = demands.join(" and ") || "within the boundary data wherever no source acts";
  const when = check.steps ? " after each step" : "";
  const asked = `The maximum principle asks that it be ${demand}${when}: this ${holds ? "holds" : "is breached"}.`;
  return [asked, ...describeExcesses(check, "It")];
}

function describeExcesses(check: SolveCheck<AnyPosition>, subject: string): string[] {
  const { bounds, undershoot, undershootShare, undershootAt, overshoot, overshootShare, overshootAt } = check;
  const lines: string[] = [];
  const addBreach = (verb: string, excess: number, share: number, at: AnyPosition, step?: number): void => {
    const place = `${describePoint(...at)}${step ? ` in step ${step}` : ""}`;
    lines.push(
      `${lines.length > 0 ? "It" : subject} ${verb} by ${rounded(excess)} at ${place}, which is ${ofRange(share)}.`,
    );
  };
  const addOwnBound = (bound: number | undefined, overall: number | null): void => {
    if (bound === undefined || bound === overall) return;
    lines.push(`That is in a separate part of the mesh, whose own data sets the bound at ${rounded(bound, 6)}.`);
  };
  if (undershootAt) addBreach("undershoots", undershoot, undershootShare, undershootAt, check.undershootStep);
  addOwnBound(check.undershootBound, bounds.lower);
  if (overshootAt) addBreach("overshoots", overshoot, overshootShare, overshootAt, check.overshootStep);
  addOwnBound(check.overshootBound, bounds.upper);
  return lines;
}

function ofRange(share: number): string {
  return `${rounded(100 * share, 3)}% of the range`;
}

export function describeOtherData(verification: Verification<AnyPosition>): string[] {
  const { ciarlet, sourceTest } = verification;
  return [
    ...describeWorstCase(verification),
    ...(ciarlet ? [describeCiarlet(ciarlet)] : []),
    ...(sourceTest ? [describeSourceTest(sourceTest)] : []),
  ];
}

function describeWorstCase({ worstCase, worstCaseMethod, worstCaseAt, steps }: Verification<AnyPosition>): string[] {
  const data = steps ? "boundary data and old values" : "boundary data";
  const none = `Worst case: no ${data} can make ${steps ? "a step" : "the solution"} overshoot`;
  const partial = "The mesh is too large to try every unknown, so only the most suspect were tried.";
  if (worstCaseMethod === "no-positive-entry")
    return [`${none}, as the matrix has no positive off-diagonal entry beyond rounding.`];
  const isExact = worstCaseMethod === "exact";
  if (worstCaseAt === undefined) {
    return [
      isExact
        ? `${none}. This is exact.`
        : `Worst case: no overshoot was found, but that is only a lower bound. ${partial}`,
    ];
  }
  return [
    `Worst case: ${data} between 0 and 1 can overshoot by ${isExact ? "" : "at least "}${rounded(worstCase)} ` +
      `at ${describePoint(...worstCaseAt)}. ${isExact ? "This is exact." : `This is a lower bound. ${partial}`}`,
    ...(steps ? [] : ['"--worst-case F.csv" writes that data; "verify --boundary-values F.csv" solves with it.']),
  ];
}

function describeCiarlet({ holds, inverseNonNegative, weightsNonNegative }: CiarletTest): string {
  const test = "Ciarlet's test, which is necessary and sufficient for the unknowns,";
  const causes = [
    ...(weightsNonNegative ? [] : ["a boundary value"]),
    ...(inverseNonNegative ? [] : ["the load on one unknown"]),
  ];
  return holds ? `${test} passes.` : `${test} fails: raising ${causes.join(" or ")} can lower the solution elsewhere.`;
}

function describeSourceTest({ holds, undershootShare, undershootAt, sourceAt }: SourceTest<AnyPosition>): string {
  if (holds) return "No positive source on any one element gives a negative value.";
  const place = (at?: AnyPosition): string => (at ? ` at ${describePoint(...at)}` : "");
  return (
    `With boundary data of 0, a positive source on the element${place(sourceAt)} gives a negative value` +
    `${place(undershootAt)}, by ${ofRange(undershootShare)}.`
  );
}
