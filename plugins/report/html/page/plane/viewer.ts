import { describePoint, rounded } from "monomesh/core";
import type { Bounds, PageData } from "../../data.ts";
import type { Markup } from "../../markup.ts";
import { byId } from "../dom.ts";
import { describeTriangle } from "../inspector.ts";
import { roundBelow } from "../overlays.ts";
import { cornersOf, elementNear, NO_ELEMENT, type Scene } from "../scene.ts";
import { readControls, Viewer } from "../viewer.ts";
import { metricMap, principalAxes } from "./metric.ts";
import { Screen } from "./screen.ts";

/** A domain that is longer than this many times its breadth starts out stretched. */
const SLENDER = 8;
const STRETCHES = [1, 2, 5, 10, 20, 50, 100, 1000];

/** The vertical exaggeration that gives a slender domain a fair share of the view. */
function fairStretch({ left, bottom, right, top }: Bounds): number {
  const aspect = (right - left) / (top - bottom);
  if (aspect > SLENDER) return roundBelow(aspect / 2);
  return aspect < 1 / SLENDER ? 1 / roundBelow(1 / aspect) : 1;
}

export class PlaneViewer extends Viewer<Scene, Screen> {
  private readonly stretch = byId("stretch", HTMLSelectElement);
  private readonly metricOption = new Option("", "metric");

  constructor(canvas: HTMLCanvasElement, data: PageData, scenes: readonly Scene[]) {
    super(data, scenes, new Screen(canvas, readControls(data, scenes)));
    const fair = fairStretch(scenes[0].box);
    for (const factor of [...new Set([...STRETCHES, fair])].sort((a: number, b: number): number => a - b)) {
      const label = factor === 1 ? "true shape" : `height × ${rounded(factor)}`;
      this.stretch.add(new Option(label, String(factor), false, factor === fair));
    }
    this.applyStretch();
    this.applyControls();
    byId("controls", HTMLElement).addEventListener("change", ({ target }: Event): void =>
      target === this.stretch ? this.applyStretch() : this.applyControls(),
    );
    canvas.addEventListener("pointermove", ({ offsetX, offsetY }: PointerEvent): void => {
      byId("position", HTMLElement).textContent = describePoint(...this.screen.view.pointAt(offsetX, offsetY));
    });
  }

  actions(): Record<string, () => void> {
    return { m: (): void => this.viewInMetric() };
  }

  elementNear([x, y]: readonly number[]): number {
    return elementNear(this.screen.look.scene, x, y);
  }

  protected reveal(element: number): void {
    this.screen.view.frame(cornersOf(this.screen.look.scene, element));
    this.screen.repaint();
  }

  protected describeElement(element: number): Markup {
    return describeTriangle(this.screen.look, element, this.data.conditions);
  }

  protected describeView(): string {
    return this.stretch.value === "1" ? "" : ` Shapes are distorted: ${this.stretch.selectedOptions[0].text}.`;
  }

  private applyStretch(): void {
    if (this.metricOption.selected) return;
    this.metricOption.remove();
    this.screen.view.distortion = [1, 0, 0, Number(this.stretch.value)];
    this.screen.repaint();
    this.describe();
  }

  /** Distorts the whole view as the selected element's tensor does. */
  private viewInMetric(): void {
    const { look, selected, view } = this.screen;
    if (selected === NO_ELEMENT) return;
    const distortion = metricMap(principalAxes(look.scene.tensors, selected));
    if (!distortion.every(Number.isFinite)) return;
    this.metricOption.text = `metric of element ${look.scene.ids[selected]}`;
    this.stretch.add(this.metricOption);
    this.metricOption.selected = true;
    view.distortion = distortion;
    this.goTo(selected);
  }
}
