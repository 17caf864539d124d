// Angles are in radians, but people often give them in degrees.

import { rounded } from "../base/numbers.ts";
import { callsJavaScript } from "../math/formula/graph.ts";
import { Tape } from "../math/formula/tape.ts";
import type { Term } from "../math/formula/term.ts";
import { centroidOf } from "../mesh/measure.ts";
import { type AnyMesh, dimensionOf, elementCount } from "../mesh/mesh.ts";
import { diffusionForms } from "./data.ts";
import { describePath } from "./key-path.ts";
import type { CheckedProblem, Formula, Problem } from "./problem.ts";
import { Scope } from "./scope.ts";

/** A full turn, as it is when rounded up for printing. */
const FULL_TURN = 6.3;
/** Enough elements to tell the usual size of an angle. */
const MOST_PROBES = 200;
const FROM_DEGREES = /\bdeg\b|\/\s*180\b/i;
const TO_DEGREES = /\/\s*(pi|deg)\b/i;
const IN_RADIANS = /\b(pi|asin|acos|atan2?)\b/i;

/** A warning for each `angle` that is mostly over a full turn, unless its formula shows that radians are meant. */
export function degreeWarnings(problem: CheckedProblem, mesh: AnyMesh): string[] {
  const warnings: string[] = [];
  for (const { form, path } of diffusionForms(problem.data)) {
    if (typeof form !== "object" || !("k1" in form) || form.angle === undefined) continue;
    const term = new Scope(problem, dimensionOf(mesh)).term(form.angle, [...path, "angle"]);
    // A program's function may not be defined outside its region.
    if (callsJavaScript([term])) continue;
    const text = withDefinitions(form.angle, problem.data);
    const isConverted = TO_DEGREES.test(text);
    const showsRadians = !isConverted && IN_RADIANS.test(text);
    if ((!isConverted && FROM_DEGREES.test(text)) || (showsRadians && term.value !== undefined)) continue;
    const angles = valuesBySize(term, mesh);
    const median = angles[angles.length >> 1];
    // Radians may wind on for many turns, but then they start from less than one.
    if (!(Math.abs(showsRadians ? angles[0] : median) > FULL_TURN)) continue;
    const size = `${term.value === undefined ? "about " : ""}${rounded(median)}`;
    const typed = String(form.angle).trim();
    const advice = `for degrees, write ${/^-?[\w.]+$/.test(typed) ? typed : `(${typed})`}*deg`;
    warnings.push(`${describePath([...path, "angle"])} is taken as ${size} radians, over a full turn; ${advice}`);
  }
  return warnings;
}

/** The formula, followed by those of `let` that it rests on. Each of them uses only names above it. */
function withDefinitions(formula: Formula, { let: definitions = {} }: Problem): string {
  const texts = [String(formula)];
  const namesIn = (text: string): string[] => text.split(/[^\p{L}\p{N}_]+/u);
  const used = new Set(namesIn(texts[0]));
  for (const [name, definition] of Object.entries(definitions).reverse()) {
    if (!used.has(name)) continue;
    texts.push(String(definition));
    for (const inner of namesIn(String(definition))) used.add(inner);
  }
  return texts.join(";");
}

/** The finite values at the centroids of some elements, from the smallest in size. */
function valuesBySize(term: Term, mesh: AnyMesh): number[] {
  const tape = new Tape([term]);
  const values: number[] = [];
  const stride = Math.ceil(elementCount(mesh) / MOST_PROBES);
  for (let at = 0; at < elementCount(mesh); at += stride) {
    const [x, y, z] = centroidOf(mesh, at);
    values.push(tape.valueAt(x, y, z));
  }
  return values.filter(Number.isFinite).sort((one: number, other: number): number => Math.abs(one) - Math.abs(other));
}
