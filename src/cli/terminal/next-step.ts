// What to type after a failure.

import { parse } from "node:path";
import type { Condition } from "../../contract/condition.ts";
import type { Scheme } from "../../contract/scheme.ts";
import { endingOf } from "../../io/file-access.ts";
import { type AnyPosition, isVolume } from "../../mesh/mesh.ts";
import { isOverLimit } from "../../result/longest-edge.ts";
import { GENTLE_DEGREES, type Obstacle, type ObstacleCause, VOLUME_SCHEME } from "../../result/repair.ts";
import type { AnyResult } from "../../result/result.ts";
import { type Finding, isTooLong, nearestSafeStep } from "../../result/terms.ts";
import { usualCondition } from "../../result/theorem.ts";
import type { Flags } from "../flags.ts";

/** What was typed. */
export interface Invocation {
  readonly command: string;
  readonly flags: Flags;
}

/** Another command or other flags, where `undefined` takes a flag away. */
interface Suggestion {
  readonly purpose: string;
  readonly command?: string;
  readonly change?: Partial<Flags>;
}

/** The parser's own entries, and the flags that would hide the answer. */
const NEVER_REPEATED = ["_", "$0", "input", "inputs", "q", "quiet", "json", "verbose", "fail-over"];
/** These would overwrite the first command's files with those of another, or be refused by it. */
const OF_ONE_COMMAND = ["out", "format", "fields", "report", "worst-case", "boundary-values"];

/** As a POSIX shell needs it. */
function quoted(word: string): string {
  return /^[\p{L}\p{N}_@%+=:,./-]+$/u.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

function wordsOf(name: string, value: unknown): string[] {
  if (value === undefined) return [];
  if (Array.isArray(value)) return value.flatMap((item: unknown): string[] => wordsOf(name, item));
  if (typeof value === "boolean") return [value ? `--${name}` : `--no-${name}`];
  const text = String(value);
  return text.startsWith("-") ? [`--${name}=${quoted(text)}`] : [`--${name}`, quoted(text)];
}

export function commandLine({ command, flags }: Invocation, suggestion: Omit<Suggestion, "purpose"> = {}): string {
  const next = suggestion.command ?? command;
  const isLeftOut = (name: string): boolean =>
    NEVER_REPEATED.includes(name) ||
    (name === "repair" && flags.repair !== false) ||
    (next !== command && OF_ONE_COMMAND.includes(name));
  const kept = Object.entries(flags).filter(([name]: [string, unknown]): boolean => !isLeftOut(name));
  const words = Object.entries({ ...Object.fromEntries(kept), ...suggestion.change }).flatMap(
    ([name, value]: [string, unknown]): string[] => wordsOf(name, value),
  );
  return ["monomesh", next, quoted(flags.input), ...words].join(" ");
}

/** A step that this mesh bears, if the step alone is to blame. */
function otherStep({ analysis: { diagnosis = [], timeStep } }: AnyResult): Suggestion[] {
  const isOfTime = ({ term }: Finding<AnyPosition>): boolean => term === "time";
  const step = timeStep && diagnosis.length > 0 && diagnosis.every(isOfTime) ? nearestSafeStep(timeStep) : undefined;
  return step === undefined
    ? []
    : [{ purpose: "Take a step that is safe on this mesh", change: { "time-step": step } }];
}

/** The flags that stood in the way of a repair. */
function lifted({ repair, longestEdge }: AnyResult, flags: Flags): Partial<Flags> {
  const obstacles: readonly Obstacle<AnyPosition>[] = repair?.obstacles ?? [];
  const met = (wanted: ObstacleCause): boolean =>
    obstacles.some(({ cause }: Obstacle<AnyPosition>): boolean => cause === wanted);
  const isCutShort = isOverLimit(longestEdge);
  const isRough = (flags["smooth-angle"] ?? 0) < GENTLE_DEGREES;
  return {
    ...(met("locked-edge") && flags["lock-boundary"] && { "lock-boundary": undefined }),
    ...((isCutShort || met("max-elements")) && flags["max-elements"] !== undefined && { "max-elements": undefined }),
    ...((isCutShort || met("time-limit")) && flags["time-limit"] !== undefined && { "time-limit": undefined }),
    ...(met("curved-surface") && isRough && { "smooth-angle": GENTLE_DEGREES }),
  };
}

function suggestions(result: AnyResult, invocation: Invocation, scheme: Scheme, condition: Condition): Suggestion[] {
  const { analysis, cancelled, repair, mesh } = result;
  const { command, flags } = invocation;
  if (cancelled) return [{ purpose: "Let it run to its end" }];
  const usual = usualCondition(scheme, analysis);
  const isMisjudged =
    analysis.violations === 0 &&
    !isOverLimit(result.longestEdge) &&
    !(condition.withTerms && analysis.diagnosis?.length);
  // A condition with advice is known to be out of reach at times, and a lenient one has let a bad mesh through.
  const goesBack = condition.id !== usual && (isMisjudged || condition.advice !== undefined);
  const criteria: Partial<Flags> = {
    ...(goesBack && { condition: usual }),
    ...(isMisjudged && flags.tolerance !== undefined && { tolerance: undefined }),
  };
  if (goesBack && analysis.conditions[usual].violations === 0 && !analysis.diagnosis?.length && !isMisjudged) {
    return [{ purpose: `Go by "${usual}", which this mesh meets`, change: criteria }];
  }
  const steps = otherStep(result);
  const { timeStep } = analysis;
  // Smaller elements shorten the largest safe step.
  if (timeStep?.step !== undefined && isTooLong(timeStep.step, timeStep)) return steps;
  if (repair !== undefined) {
    const change = { ...criteria, ...lifted(result, flags) };
    return Object.keys(change).length > 0 ? [...steps, { purpose: "Try again without the obstacle", change }] : steps;
  }
  if (command === "generate") return [...steps, { purpose: "Repair it", change: { ...criteria, repair: undefined } }];
  if (isVolume(mesh) && scheme.id !== VOLUME_SCHEME) {
    const change = { ...criteria, scheme: VOLUME_SCHEME, condition: undefined };
    return [...steps, { purpose: "Tetrahedra are repaired for linear elements only", command: "repair", change }];
  }
  return [...steps, { purpose: "Repair the mesh, into a new file", command: "repair", change: criteria }];
}

/** Where no flag helps, the input has to change, and the page shows the places. */
export function nextSteps(
  result: AnyResult,
  invocation: Invocation,
  { scheme, condition, written }: { scheme: Scheme; condition: Condition; written: readonly string[] },
): string[] {
  if (result.verdict === "pass") return [];
  const { input, report = [] } = invocation.flags;
  const found = suggestions(result, invocation, scheme, condition);
  const page = written.find((name: string): boolean => endingOf(name) === ".html");
  const edit = "Follow the advice above, and run it again.";
  if (found.length === 0 && result.analysis.violations === 0) return [edit];
  if (found.length === 0 && page !== undefined) return [`${edit} ${page} shows the places.`];
  const show = {
    purpose: `${edit} To see the places`,
    change: { report: [...report, `${parse(input).name}-dmp.html`] },
  };
  return (found.length > 0 ? found : [show]).flatMap((suggestion: Suggestion, place: number): string[] => {
    const { purpose } = suggestion;
    const lead = place === 0 ? purpose : `Or ${purpose[0].toLowerCase()}${purpose.slice(1)}`;
    return [`${lead}:`, `  ${commandLine(invocation, suggestion)}`];
  });
}
