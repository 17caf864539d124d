import { type AngleHistogram, counted, grouped } from "monomesh/core";
import { type Content, html, type Markup } from "./markup.ts";

const PLOT = { left: 64, top: 16, width: 360, height: 110 };
const BASE = PLOT.top + PLOT.height;
/** In pixels: one violation among a million is still seen. */
const LOWEST_BAR = 2;
const MOST_TICKS = 8;
const TICK_STEPS = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000];

interface Bar {
  readonly count: number;
  readonly isBad: boolean;
  readonly title: string;
}

function across(share: number): string {
  return (PLOT.left + share * PLOT.width).toFixed(1);
}

function tick(share: number, text: string | number): Markup {
  return html`<text x="${across(share)}" y="${BASE + 15}" text-anchor="middle">${text}</text>`;
}

function barChart(description: string, axis: string, bars: readonly Bar[], extras: Content): Markup {
  const most = bars.reduce((largest: number, { count }: Bar): number => Math.max(largest, count), 1);
  const drawBar = ({ count, isBad, title }: Bar, place: number): Content => {
    const height = Math.max((PLOT.height * count) / most, LOWEST_BAR);
    const width = (0.86 * PLOT.width) / bars.length;
    return (
      count > 0 &&
      html`<rect x="${across((place + 0.07) / bars.length)}" y="${(BASE - height).toFixed(1)}" width="${width.toFixed(2)}" height="${height.toFixed(1)}" class="${isBad && "bad"}"><title>${title}</title></rect>`
    );
  };
  const level = (count: number, y: number): Markup =>
    html`<line x1="${across(0)}" x2="${across(1)}" y1="${y}" y2="${y}"/><text x="${PLOT.left - 6}" y="${y + 4}" text-anchor="end">${grouped(count)}</text>`;
  return html`<svg class="chart" viewBox="0 0 444 164" role="img" aria-label="${description}">
${level(0, BASE)}${level(most, PLOT.top)}${bars.map(drawBar)}${extras}
<text x="${across(0.5)}" y="${BASE + 32}" text-anchor="middle">${axis}</text></svg>`;
}

export function angleChart({ binWidth, counts }: AngleHistogram): Markup {
  const bars = counts.map(
    (count: number, bin: number): Bar => ({
      count,
      isBad: bin * binWidth >= 90,
      title: `${bin * binWidth}° to ${(bin + 1) * binWidth}°: ${counted(count, "angle")}`,
    }),
  );
  const obtuse = bars.reduce((sum: number, { count, isBad }: Bar): number => sum + (isBad ? count : 0), 0);
  const ticks = [0, 30, 60, 90, 120, 150, 180].map((angle: number): Markup => tick(angle / 180, `${angle}°`));
  const limit = html`<line class="limit" x1="${across(0.5)}" x2="${across(0.5)}" y1="0" y2="${BASE}"/>
<text x="${across(0.52)}" y="11">${grouped(obtuse)} obtuse</text>`;
  return barChart(`Histogram of metric angles, ${grouped(obtuse)} of them obtuse`, "angle in the metric", bars, [
    ticks,
    limit,
  ]);
}

export function roundsChart(rounds: readonly number[]): Markup {
  const bars = rounds.map(
    (count: number, round: number): Bar => ({
      count,
      isBad: true,
      title: `after ${counted(round, "round")}: ${counted(count, "violation")}`,
    }),
  );
  const step = TICK_STEPS.find((size: number): boolean => rounds.length <= size * MOST_TICKS) ?? rounds.length;
  const labels = rounds.map((count: number, round: number): Content => {
    const middle = (round + 0.5) / rounds.length;
    const top = BASE - 4 - (PLOT.height * count) / Math.max(...rounds, 1);
    const figure = html`<text x="${across(middle)}" y="${top.toFixed(1)}" text-anchor="middle">${grouped(count)}</text>`;
    return [round % step === 0 && tick(middle, round), (step === 1 || round === rounds.length - 1) && figure];
  });
  return barChart(`Violations by round: ${rounds.join(", ")}`, "rounds done", bars, labels);
}
