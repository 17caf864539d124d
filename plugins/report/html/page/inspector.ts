import { describePoint, rounded } from "monomesh/core";
import { centroid } from "../../../shared/arrays.ts";
import { cssColour, marginColour } from "../../colours.ts";
import { boxOf } from "../data.ts";
import { type Content, html, type Markup } from "../markup.ts";
import {
  anglesOf,
  isAnisotropic,
  type Matrix,
  mapped,
  metricMap,
  type PrincipalAxes,
  principalAxes,
} from "./plane/metric.ts";
import { type Cells, cornersOf, type Look } from "./scene.ts";

const CORNER_NAMES = ["A", "B", "C"];
const IDENTITY: Matrix = [1, 0, 0, 1];

/** With enough digits to tell an angle from 90 and from 180 degrees, short of rounding noise. */
function degrees(angle: number): string {
  const gap = Math.min(Math.abs(angle - 90), 180 - angle);
  return `${rounded(angle, gap < 0.1 && gap > 1e-7 ? 3 + Math.ceil(-Math.log10(gap)) : angle < 100 ? 3 : 4)}°`;
}

function shapeFigure(title: string, corners: readonly number[], fill: string): Markup {
  const { left, bottom, right, top } = boxOf(corners);
  const scale = 72 / Math.max(right - left, top - bottom);
  const points = [0, 2, 4].map((at: number): number[] => [
    scale * (corners[at] - (left + right) / 2),
    scale * ((bottom + top) / 2 - corners[at + 1]),
  ]);
  // Each name lies beyond its corner, away from both neighbours, which parts the names at a needle's blunt end.
  const label = ([x, y]: number[], corner: number): Markup => {
    const away = (other: number[]): number => Math.atan2(y - other[1], x - other[0]);
    const [first, second] = [away(points[(corner + 1) % 3]), away(points[(corner + 2) % 3])];
    const angle = Math.atan2(Math.sin(first) + Math.sin(second), Math.cos(first) + Math.cos(second));
    return html`<text x="${x + 10 * Math.cos(angle)}" y="${y + 4 + 10 * Math.sin(angle)}">${CORNER_NAMES[corner]}</text>`;
  };
  const angles = anglesOf(corners).map(
    (angle: number, corner: number): Markup => html`<span>${CORNER_NAMES[corner]} ${degrees(angle)}</span>`,
  );
  const picture = html`<svg viewBox="-54 -54 108 108" role="img" aria-label="${title}">
<polygon points="${points.join(" ")}" fill="${fill}"/>${points.map(label)}</svg>`;
  const isDrawable = points.flat().every(Number.isFinite);
  return html`<figure><figcaption>${title}</figcaption>${isDrawable ? [picture, angles] : "It has no shape."}</figure>`;
}

function describeTensor(axes: PrincipalAxes): string {
  if (!isAnisotropic(axes)) return `${rounded(axes.strong)} in every direction`;
  return `${rounded(axes.strong)} along ${Number(((axes.angle * 180) / Math.PI).toFixed(1))}°, ${rounded(axes.weak)} across`;
}

/** All that is known of one element. `facts` are entries of its list, and `figures` follow that. */
export function describeCell(
  look: Look<Cells>,
  element: number,
  conditions: readonly string[],
  facts: Markup,
  figures?: Markup,
): Markup {
  const { scene, tolerance } = look;
  const marginRow = (id: string, condition: number): Content => {
    if (scene.margins[condition].length === 0) return undefined;
    const margin = scene.margins[condition][element];
    const outcome = margin >= -tolerance ? html`<td>passes</td>` : html`<td class="bad">violates</td>`;
    return html`<tr class="${condition === look.condition && "chosen"}"><th scope="row">${id}</th><td>${rounded(margin, 3)}</td>${outcome}</tr>`;
  };
  return html`<h3>Element ${scene.ids[element]}</h3>
<dl><dt>Region</dt><dd>${scene.regionNames[scene.regions[element]]}</dd>${facts}
${scene.solution && html`<dt>Solution</dt><dd>${rounded(scene.solution.values[element], 6)}</dd>`}</dl>${figures}
<table><thead><tr><th>Condition</th><th>Margin</th><td></td></tr></thead><tbody>${conditions.map(marginRow)}</tbody></table>`;
}

export function describeTriangle(look: Look, element: number, conditions: readonly string[]): Markup {
  const { scene, tolerance } = look;
  const corners = cornersOf(scene, element);
  const along = (axis: number): number => centroid(scene.coords, scene.triangles, element, axis);
  const axes = principalAxes(scene.tensors, element);
  const fill = cssColour(marginColour(scene.margins[look.condition][element], tolerance, look.faults.ramp));
  const facts = html`<dt>Centroid</dt><dd>${describePoint(along(0), along(1))}</dd>
<dt>Tensor</dt><dd>${describeTensor(axes)}</dd>`;
  const figures = html`<div class="shapes">${shapeFigure("As it is", mapped(IDENTITY, corners), fill)}
${shapeFigure("As the metric sees it", mapped(metricMap(axes), corners), fill)}</div>`;
  return describeCell(look, element, conditions, facts, figures);
}
