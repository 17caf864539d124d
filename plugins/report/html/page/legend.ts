import { rounded } from "monomesh/core";
import {
  type Colour,
  cssColour,
  OVERSHOOT,
  PASSING_RAMP,
  regionColour,
  SOLUTION_RAMP,
  UNDERSHOOT,
} from "../../colours.ts";
import { LISTED_REGIONS } from "../data.ts";
import { type Content, html, type Markup } from "../markup.ts";
import type { Cells, Look } from "./scene.ts";

function ramp(colours: readonly Colour[], low: string, title: string, high: string): Markup {
  const gradient = `linear-gradient(to right,${colours.map(cssColour).join(",")})`;
  return html`<span class="ramp"><i style="background:${gradient}"></i><span>${low}</span><b>${title}</b><span>${high}</span></span>`;
}

function symbol(shape: Markup, meaning: string): Markup {
  return html`<span><svg class="symbol" viewBox="0 0 16 16" aria-hidden="true" stroke="currentColor">${shape}</svg>${meaning}</span>`;
}

function colourKey({ scene: { solution, regionNames }, colouring, faults }: Look<Cells>): Content {
  if (colouring === "margin") {
    return [ramp(faults.ramp.toReversed(), "≤ −1", "violates", "0"), ramp(PASSING_RAMP, "0", "passes", "≥ 1")];
  }
  if (colouring === "solution" && solution) {
    return ramp(SOLUTION_RAMP, rounded(solution.min, 6), "solution", rounded(solution.max, 6));
  }
  const swatch = (name: string, region: number): Markup =>
    symbol(html`<path d="M1 1H15V15H1Z" fill="${cssColour(regionColour(region))}"/>`, name);
  const more = regionNames.length > LISTED_REGIONS && html`<span>and more: select an element to see its region</span>`;
  return [regionNames.slice(0, LISTED_REGIONS).map(swatch), more];
}

function markKey({ scene, condition, tolerance, faults }: Look<Cells>): Content {
  const { solution, margins } = scene;
  const ring = html`<circle cx="8" cy="8" r="6" fill="none" stroke="${cssColour(faults.ring)}" stroke-width="2"/>`;
  const up = html`<path d="M8 2L15 14H1Z" fill="${cssColour(OVERSHOOT)}"/>`;
  const down = html`<path d="M8 14L15 2H1Z" fill="${cssColour(UNDERSHOOT)}"/>`;
  return [
    margins[condition].some((margin: number): boolean => !(margin >= -tolerance)) &&
      symbol(ring, "triangles" in scene ? "small violating element" : "violations, if in few places"),
    Boolean(solution?.overshoots.length) && symbol(up, "overshoot (large: the worst)"),
    Boolean(solution?.undershoots.length) && symbol(down, "undershoot (large: the worst)"),
  ];
}

export function legendOf(look: Look<Cells>): Markup {
  const dash = symbol(html`<path d="M2 12L14 4" stroke-width="2"/>`, "strong direction (longer: more anisotropic)");
  return html`${colourKey(look)}${look.showsMarks && markKey(look)}${look.showsTensor && dash}`;
}
