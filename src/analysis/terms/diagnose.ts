// Adds the terms one by one, to tell which of them is to blame, and tries the cures that need no new mesh.

import { describePoint } from "../../base/errors.ts";
import { counted, rounded } from "../../base/numbers.ts";
import { type Condition, passes } from "../../contract/condition.ts";
import type { SchemeTerms } from "../../contract/terms.ts";
import { type AnyMesh, type AnyPosition, elementCount } from "../../mesh/mesh.ts";
import type { Model, Transport } from "../../problem/model.ts";
import type { Analysis } from "../../result/analysis.ts";
import { type Finding, isTooLong, isTooShort, roundedToward, type StepRange, safeSteps } from "../../result/terms.ts";
import { measureElements } from "../margins.ts";
import { centroidOf } from "../worst.ts";
import { elementLoader, largestMetricProduct } from "./elements.ts";
import { NO_STEP, stepRange } from "./step-range.ts";

type AnyFinding = Finding<AnyPosition>;

/** A mesh under the condition that tests the whole operator. */
export interface Trial {
  readonly mesh: AnyMesh;
  readonly model: Model;
  readonly transport: Transport;
  readonly terms: SchemeTerms;
  readonly condition: Condition;
  readonly margins: Float64Array;
  readonly tolerance: number;
}

const LUMP = 'Lump the mass matrix, in your solver and with "mass: lumped"';

export function analyzeTerms(trial: Trial): Pick<Analysis<AnyPosition>, "terms" | "timeStep" | "diagnosis"> {
  const { transport, margins } = trial;
  const { velocity, reaction, time } = transport;
  const step = time?.step;
  const steady = step === undefined ? margins : marginsWith(trial, { ...transport, time: undefined });
  const range =
    time &&
    (violatorsOf(trial, steady).length > 0 ? NO_STEP : stepRange(trial.mesh, trial.model, transport, trial.terms));

  const diagnosis: AnyFinding[] = [];
  let unexplained = violatorsOf(trial, margins);
  const blame = (stage: () => Float64Array, explain: (blamed: number[]) => AnyFinding): void => {
    if (unexplained.length === 0) return;
    const own = stage();
    const isFine = (element: number): boolean => passes(own[element], trial.tolerance);
    const blamed = unexplained.filter((element: number): boolean => !isFine(element));
    unexplained = unexplained.filter(isFine);
    if (blamed.length > 0) diagnosis.push(explain(blamed));
  };
  blame(
    (): Float64Array => (velocity || reaction ? marginsWith(trial, undefined) : steady),
    (blamed: number[]): AnyFinding => ofDiffusion(trial, blamed),
  );
  const flowAlone = { ...transport, reaction: undefined, time: undefined };
  if (velocity)
    blame(
      (): Float64Array => (reaction ? marginsWith(trial, flowAlone) : steady),
      (blamed: number[]): AnyFinding => ofVelocity(trial, blamed),
    );
  if (reaction)
    blame(
      (): Float64Array => steady,
      (blamed: number[]): AnyFinding => ofReaction(trial, blamed),
    );
  if (range && step !== undefined) {
    if (unexplained.length > 0 || (diagnosis.length === 0 && isTooShort(step, range)))
      diagnosis.push(ofShortStep(trial, unexplained, step, range));
    if (isTooLong(step, range)) diagnosis.push(ofLongStep(step, range));
  }
  return {
    terms: (["velocity", "reaction", "time"] as const).filter(
      (term: keyof Transport): boolean => transport[term] !== undefined,
    ),
    ...(range && { timeStep: { ...range, ...(step !== undefined && { step }) } }),
    diagnosis,
  };
}

function marginsWith({ mesh, model, condition }: Trial, transport: Transport | undefined): Float64Array {
  return measureElements(mesh, { ...model, transport }, [condition]).margins[condition.id];
}

function violatorsOf({ mesh, tolerance }: Trial, margins: Float64Array): number[] {
  const violators: number[] = [];
  for (let element = 0; element < elementCount(mesh); element++)
    if (!passes(margins[element], tolerance)) violators.push(element);
  return violators;
}

/** The largest of a figure over some elements, and its place. */
function peakOf(
  { mesh }: Trial,
  elements: readonly number[],
  figureOf: (element: number) => number,
): { figure: number; at: AnyPosition } {
  let [worst, figure] = [elements[0], -Infinity];
  for (const element of elements) {
    const own = figureOf(element);
    if (own > figure) [worst, figure] = [element, own];
  }
  return { figure, at: centroidOf(mesh, worst) };
}

function worstPlace(trial: Trial, elements: readonly number[]): AnyPosition {
  return peakOf(trial, elements, (element: number): number => -trial.margins[element]).at;
}

function ofDiffusion(trial: Trial, blamed: number[]): AnyFinding {
  const at = worstPlace(trial, blamed);
  return {
    term: "diffusion",
    elements: blamed.length,
    at,
    message: `Diffusion alone fails on ${counted(blamed.length, "element")}, whose shape does not suit the tensor, as at ${describePoint(...at)}.`,
    advice: "Repair the mesh: neither lumping nor another time step cures this.",
  };
}

/** The Peclet number is e' A^-1 b / 2 along the worst edge e, which is h |b| / (2 k) where A = k. */
function ofVelocity(trial: Trial, blamed: number[]): AnyFinding {
  const load = elementLoader(trial.mesh, trial.model);
  const flow = new Float64Array(3);
  const { figure, at } = peakOf(trial, blamed, (index: number): number => {
    const element = load(index);
    const [x, y, z] = centroidOf(trial.mesh, index);
    trial.transport.velocity?.(flow, x, y, element.region, z);
    return largestMetricProduct(element, flow) / 2;
  });
  const need =
    figure > 1
      ? `elements there must be about ${rounded(figure, 2)} times smaller`
      : "these elements have angles too near 90 degrees to bear it";
  return {
    term: "velocity",
    elements: blamed.length,
    at,
    figure,
    message: `The flow outweighs diffusion on ${counted(blamed.length, "element")}: the Peclet number reaches ${rounded(figure, 2)} at ${describePoint(...at)}.`,
    advice: `Repair the mesh: ${need}. Or use upwinding in your solver, which this verdict does not cover.`,
  };
}

/** The Damkohler number is c e' A^-1 e along the worst edge e, which is c h^2 / k where A = k. */
function ofReaction(trial: Trial, blamed: number[]): AnyFinding {
  const load = elementLoader(trial.mesh, trial.model);
  const { figure, at } = peakOf(trial, blamed, (index: number): number => {
    const element = load(index);
    const [x, y, z] = centroidOf(trial.mesh, index);
    return (trial.transport.reaction?.(x, y, element.region, z) ?? 0) * largestMetricProduct(element);
  });
  return {
    term: "reaction",
    elements: blamed.length,
    at,
    figure,
    message: `The reaction outweighs diffusion on ${counted(blamed.length, "element")}: c h^2 / k reaches ${rounded(figure, 2)} at ${describePoint(...at)}.`,
    advice: eitherOf([...lumping(trial), "Repair the mesh, which makes these elements smaller and more acute"]),
  };
}

function ofShortStep(trial: Trial, blamed: number[], step: number, range: StepRange): AnyFinding {
  const at = blamed.length > 0 ? worstPlace(trial, blamed) : undefined;
  const where = at ? ` on ${counted(blamed.length, "element")}, as at ${describePoint(...at)}` : "";
  const safe = safeSteps(range);
  return {
    term: "time",
    elements: blamed.length,
    ...(at && { at }),
    message: `The step of ${step} is too short: the mass matrix outweighs diffusion${where}.`,
    advice: eitherOf([
      ...lumping(trial),
      ...(safe ? [`Use a step ${safe}`] : []),
      "Repair the mesh, which makes elements smaller and more acute",
    ]),
  };
}

function ofLongStep(step: number, range: StepRange): AnyFinding {
  const safe = safeSteps(range);
  const limit = roundedToward(range.largest ?? step, 3, -1);
  return {
    term: "time",
    elements: 0,
    message: `The step of ${step} is too long: above ${limit}, the explicit part gives an old value a negative weight.`,
    advice: eitherOf([
      ...(safe ? [`Use a step ${safe}`] : []),
      'Use implicit Euler, "theta: 1", which has no upper limit',
    ]),
  };
}

/** What lumping would leave, as tried on this mesh. Nothing where it changes nothing. */
function lumping(trial: Trial): string[] {
  const { mesh, model, transport, terms } = trial;
  if (transport.isLumped || !terms.isNodal) return [];
  const lumped = { ...transport, isLumped: true };
  const left = violatorsOf(trial, marginsWith(trial, lumped)).length;
  if (left > 0) return [`${LUMP}: that leaves only the ${counted(left, "violation")} of the other terms`];
  const { step, theta = 1 } = transport.time ?? {};
  const range = step !== undefined && theta < 1 ? stepRange(mesh, model, lumped, terms) : NO_STEP;
  return [
    step !== undefined && isTooLong(step, range)
      ? `${LUMP}, and use a step ${safeSteps(range)}`
      : `${LUMP}: this mesh then passes`,
  ];
}

function eitherOf([first, ...others]: readonly string[]): string {
  return `${[first, ...others.map((cure: string): string => `Or ${cure[0].toLowerCase()}${cure.slice(1)}`)].join(". ")}.`;
}
