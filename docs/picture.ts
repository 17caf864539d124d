// Draws the README's picture: `npm run picture`.

import { writeFileSync } from "node:fs";
import { SOLUTION_RAMP, solutionColour } from "../plugins/report/colours.ts";
import { type Panel, planeFigure } from "../plugins/report/picture/panel.ts";
import { RasterSurface } from "../plugins/report/picture/raster-surface.ts";
import { marginPanel, marginScale } from "../plugins/report/picture/result-figure.ts";
import { findExcesses, solutionByElement } from "../src/core.ts";
import { type Problem, type Result, run, verify } from "../src/index.ts";

/** Diffusion is 100 times stronger along circles round the lower left corner, and a band of 1 enters from below. */
const PROBLEM: Problem = {
  domain: { rectangle: [0, 0, 1, 1] },
  diffusion: { k1: 1, k2: 100, angle: "atan2(y + 0.1, x + 0.1)" },
  boundary: "if(hypot(x + 0.1, y + 0.1) > 0.5 and hypot(x + 0.1, y + 0.1) < 0.85, 1, 0)",
};

function solutionPanel(title: string, result: Result): Panel {
  const values = solutionByElement(result);
  const range = result.verification?.edges;
  if (values === undefined || range === undefined) throw new Error("the picture needs a weak Galerkin solution");
  return {
    title,
    subtitle: `from ${Number(range.min.toFixed(3))} to ${Number(range.max.toFixed(3))}`,
    mesh: result.mesh,
    colours: Int32Array.from(values, (value: number): number => solutionColour(value, 0, 1)),
    isSmooth: true,
    excesses: findExcesses(result),
  };
}

const plain = await verify({ ...PROBLEM, mesh: { grid: "mesh45", cells: 20 } });
const suited = await run({ ...PROBLEM, elements: 800 });
const figure = planeFigure(
  [
    marginPanel("Plain grid", plain),
    solutionPanel("Its solution overshoots", plain),
    marginPanel("monomesh", suited),
    solutionPanel("Its solution keeps its bounds", suited),
  ],
  [
    marginScale(plain.analysis.condition),
    { title: "Solution (boundary data: 0 and 1)", ramps: [SOLUTION_RAMP], ticks: ["0", "1"] },
  ],
  860,
);
if (plain.verification?.holds !== false || suited.verdict !== "pass") throw new Error("the titles would be untrue");
const surface = new RasterSurface(figure.page, 2);
figure.draw(surface);
writeFileSync(new URL("before-after.png", import.meta.url), surface.toPng());
