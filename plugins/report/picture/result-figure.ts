import { type AssessedMesh, counted, findExcesses, grouped, type Result } from "monomesh/core";
import { type Colour, marginColour, PASSING_RAMP, VIOLATING_RAMP } from "../colours.ts";
import { violationsOf } from "../violations.ts";
import type { Figure, Scale } from "./figure.ts";
import { type Panel, planeFigure } from "./panel.ts";

export function marginScale(condition: string): Scale {
  return {
    title: `Margin of "${condition}" (below 0 violates)`,
    ramps: [VIOLATING_RAMP.toReversed(), PASSING_RAMP],
    ticks: ["-1", "0", "1"],
  };
}

export function describeViolations(violations: number, elements: number): string {
  return `${grouped(violations)} of ${counted(elements, "element")} ${violations === 1 ? "violates" : "violate"}`;
}

/** The mesh coloured by the margins that the verdict goes by. */
export function marginPanel(title: string, { mesh, analysis, margins }: AssessedMesh): Panel {
  const { condition, tolerance, violations } = analysis;
  const values = margins[condition];
  const colours = Int32Array.from(values, (margin: number): Colour => marginColour(margin, tolerance));
  const subtitle = describeViolations(violations, values.length);
  return { title, subtitle, mesh, colours, violating: violationsOf(values, tolerance) };
}

/** The final mesh with any overshoots, beside the mesh before repair if there was one. */
export function figureOf(result: Result): Figure {
  const { original, analysis } = result;
  const final = { ...marginPanel(original ? "After repair" : "Mesh", result), excesses: findExcesses(result) };
  const panels = original ? [marginPanel("Before repair", original), final] : [final];
  return planeFigure(panels, [marginScale(analysis.condition)]);
}
