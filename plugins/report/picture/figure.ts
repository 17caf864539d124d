import { alongRamp, type Colour } from "../colours.ts";
import { letter } from "./lettering.ts";
import { drawMark, MARK_MEANINGS, type Mark } from "./marks.ts";
import type { Box, Surface, TextStyle } from "./surface.ts";

/** A colour bar of the legend: ramps end to end, with a tick at each end of each. */
export interface Scale {
  readonly title: string;
  readonly ramps: readonly (readonly Colour[])[];
  readonly ticks: readonly string[];
}

export interface View {
  readonly title: string;
  readonly subtitle: string;
  /** Returns the kinds of mark that the legend must explain. */
  draw(surface: Surface, box: Box): Mark[];
}

export interface Layout {
  /** Width over height of each view. */
  readonly aspect: number;
  readonly columns: number;
  readonly caption: string;
}

/** Two columns of a journal's page. */
const PAGE_WIDTH = 700;
const MARGIN = 14;
const GUTTER = 20;
const HEADING_HEIGHT = 38;
const TALLEST_PANEL = 480;
const LEGEND_HEIGHT = 64;
const BAR_WIDTH = 190;
const STEPS_PER_RAMP = 32;
const SMALL: TextStyle = { size: 10.5 };

/** Views of one domain at one scale, with a legend below. */
export class Figure {
  readonly page: Box;
  private readonly views: readonly View[];
  private readonly scales: readonly Scale[];
  private readonly layout: Layout;
  private readonly columnWidth: number;
  private readonly panelHeight: number;

  constructor(views: readonly View[], layout: Layout, scales: readonly Scale[], width: number = PAGE_WIDTH) {
    this.views = views;
    this.scales = scales;
    this.layout = layout;
    this.columnWidth = (width - 2 * MARGIN + GUTTER) / layout.columns - GUTTER;
    this.panelHeight = Math.min(this.columnWidth / layout.aspect, TALLEST_PANEL);
    const height = Math.ceil(this.rowTop(views.length / layout.columns) + LEGEND_HEIGHT);
    this.page = { left: 0, top: 0, width, height };
  }

  draw(surface: Surface): void {
    const { columnWidth, panelHeight: height } = this;
    const { aspect, columns } = this.layout;
    const width = height * aspect;
    const marks = this.views.flatMap((view: View, index: number): Mark[] => {
      const middle = MARGIN + (index % columns) * (columnWidth + GUTTER) + columnWidth / 2;
      const top = this.rowTop(Math.floor(index / columns));
      fitText(surface, middle, top + 12, view.title, { size: 13, bold: true, centred: true }, columnWidth);
      fitText(surface, middle, top + 28, view.subtitle, { size: 11.5, centred: true }, columnWidth);
      const box = { left: middle - width / 2, top: top + HEADING_HEIGHT, width, height };
      return view.draw(surface, box);
    });
    this.drawLegend(surface, new Set(marks));
  }

  private rowTop(row: number): number {
    return MARGIN + row * (HEADING_HEIGHT + this.panelHeight + MARGIN);
  }

  private drawLegend(surface: Surface, marks: ReadonlySet<Mark>): void {
    const top = this.page.height - LEGEND_HEIGHT;
    let left = MARGIN + 6;
    for (const scale of this.scales) {
      drawScale(surface, scale, left, top);
      left += BAR_WIDTH + 2 * GUTTER;
    }
    for (const mark of marks) {
      drawMark(surface, mark, left, top + 19);
      surface.text(left + 11, top + 22.5, MARK_MEANINGS[mark], SMALL);
      left += letter(MARK_MEANINGS[mark], SMALL.size).width + 36;
    }
    fitText(surface, MARGIN + 6, top + 55, this.layout.caption, SMALL, this.page.width - 3 * MARGIN);
  }
}

/** Shrinks a text that is too long. The stroke font's widths are close to those of Helvetica. */
function fitText(surface: Surface, x: number, y: number, text: string, style: TextStyle, room: number): void {
  const size = style.size * Math.min(room / letter(text, style.size).width, 1);
  surface.text(x, y, text, { ...style, size });
}

function drawScale(surface: Surface, { title, ramps, ticks }: Scale, left: number, top: number): void {
  fitText(surface, left, top + 9, title, SMALL, BAR_WIDTH + GUTTER);
  const steps = ramps.length * STEPS_PER_RAMP;
  for (let step = 0; step < steps; step++) {
    const colour = alongRamp(ramps[Math.floor(step / STEPS_PER_RAMP)], (step % STEPS_PER_RAMP) / (STEPS_PER_RAMP - 1));
    // Each step reaches under the next, which leaves no seam.
    const width = (Math.min(2, steps - step) * BAR_WIDTH) / steps;
    surface.box({ left: left + (step * BAR_WIDTH) / steps, top: top + 14, width, height: 10 }, colour);
  }
  for (const [index, tick] of ticks.entries()) {
    surface.text(left + (index * BAR_WIDTH) / ramps.length, top + 37, tick, { ...SMALL, centred: true });
  }
}
