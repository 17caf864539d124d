import { type AssessedMesh, counted, findExcesses, grouped, type Result } from "monomesh/core";
import { marginColour, PASSING_RAMP, VIOLATING_RAMP } from "../colours.ts";
import { Figure, type Scale } from "./figure.ts";
import type { Panel } from "./panel.ts";

export function marginScale(condition: string): Scale {
  return {
    title: `Margin of "${condition}" (below 0 violates)`,
    ramps: [VIOLATING_RAMP.toReversed(), PASSING_RAMP],
    ticks: ["-1", "0", "1"],
  };
}

/** The mesh coloured by the margins that the verdict goes by. */
export function marginPanel(title: string, { mesh, analysis, margins }: AssessedMesh): Panel {
  const { condition, tolerance, violations } = analysis;
  const values = margins[condition];
  const colours = new Int32Array(values.length);
  const violating: number[] = [];
  for (let element = 0; element < values.length; element++) {
    colours[element] = marginColour(values[element], tolerance);
    if (!(values[element] >= -tolerance)) violating.push(element);
  }
  const badness = (element: number): number => (values[element] > -Infinity ? -values[element] : Number.MAX_VALUE);
  violating.sort((first: number, second: number): number => badness(second) - badness(first));
  const subtitle = `${grouped(violations)} of ${counted(values.length, "element")} ${violations === 1 ? "violates" : "violate"}`;
  return { title, subtitle, mesh, colours, violating: Int32Array.from(violating) };
}

/** The final mesh with any overshoots, beside the mesh before repair if there was one. */
export function figureOf(result: Result): Figure {
  const { original, analysis } = result;
  const final = { ...marginPanel(original ? "After repair" : "Mesh", result), excesses: findExcesses(result) };
  const panels = original ? [marginPanel("Before repair", original), final] : [final];
  return new Figure(panels, [marginScale(analysis.condition)]);
}
