import { counted, rounded } from "monomesh/core";
import type { Bounds, PageData } from "../data.ts";
import { byId } from "./dom.ts";
import { describeElement } from "./inspector.ts";
import { legendOf } from "./legend.ts";
import { metricMap, principalAxes } from "./metric.ts";
import { roundBelow } from "./overlays.ts";
import { cornersOf, type Look, NO_ELEMENT, type Scene } from "./scene.ts";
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

/** Keeps the screen, the legend and the inspector in step with the controls. */
export class Viewer {
  readonly canvas = byId("canvas", HTMLCanvasElement);
  readonly screen: Screen;
  private readonly data: PageData;
  private readonly scenes: readonly Scene[];
  private readonly before = byId("stage-before", HTMLInputElement);
  private readonly colouring = byId("colouring", HTMLSelectElement);
  private readonly condition = byId("condition", HTMLSelectElement);
  private readonly stretch = byId("stretch", HTMLSelectElement);
  private readonly marks = byId("marks", HTMLInputElement);
  private readonly tensor = byId("tensor", HTMLInputElement);
  private readonly inspector = byId("inspector", HTMLElement);
  private readonly invitation = this.inspector.innerHTML;
  private readonly metricOption = new Option("", "metric");
  /** The elements that violate the chosen condition, worst first. */
  private violations: number[] = [];

  constructor(data: PageData, scenes: readonly Scene[]) {
    this.data = data;
    this.scenes = scenes;
    const fair = fairStretch(scenes[0].box);
    for (const factor of [...new Set([...STRETCHES, fair])].sort((a: number, b: number): number => a - b)) {
      const label = factor === 1 ? "true shape" : `height × ${rounded(factor)}`;
      this.stretch.add(new Option(label, String(factor), false, factor === fair));
    }
    this.screen = new Screen(this.canvas, this.readControls());
    this.applyStretch();
    this.applyControls();
  }

  applyControls(): void {
    const look = this.readControls();
    const { screen } = this;
    if (look.scene !== screen.look.scene) screen.selected = NO_ELEMENT;
    const margins = look.scene.margins[look.condition];
    const rank = (element: number): number => (Number.isNaN(margins[element]) ? -Infinity : margins[element]);
    this.violations = Array.from(margins.keys())
      .filter((element: number): boolean => !(margins[element] >= -look.tolerance))
      .sort((first: number, second: number): number => rank(first) - rank(second) || first - second);
    screen.setLook(look);
    byId("legend", HTMLElement).innerHTML = legendOf(look).source;
    byId("next", HTMLButtonElement).disabled = this.violations.length === 0;
    this.describe();
  }

  applyStretch(): void {
    if (this.metricOption.selected) return;
    this.metricOption.remove();
    this.screen.view.distortion = [1, 0, 0, Number(this.stretch.value)];
    this.screen.repaint();
    this.describe();
  }

  /** Distorts the whole view as the selected element's tensor does. */
  viewInMetric(): void {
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

  showStage(stage: string): void {
    if (this.scenes.length === 1) return;
    byId(`stage-${stage}`, HTMLInputElement).checked = true;
    this.applyControls();
  }

  /** Margins under the verdict's condition, which the lists of the page speak of. */
  showVerdict(stage: string): void {
    this.condition.value = this.data.condition;
    byId(`stage-${stage}`, HTMLInputElement).checked = true;
    this.applyControls();
  }

  select(element: number): void {
    this.screen.selected = element;
    this.screen.moved();
    this.describe();
  }

  goTo(element: number): void {
    const { screen } = this;
    screen.selected = element;
    screen.view.frame(cornersOf(screen.look.scene, element));
    screen.repaint();
    this.describe();
  }

  /** Goes to the next worse or better violation, and round again at the end. */
  stepThroughViolations(step: 1 | -1): void {
    const { violations } = this;
    if (violations.length === 0) return;
    const place = violations.indexOf(this.screen.selected);
    this.goTo(violations[place < 0 ? 0 : (place + step + violations.length) % violations.length]);
  }

  /** Also disables the controls that the chosen mesh has nothing for. */
  private readControls(): Look {
    const { colouring, condition, tensor, data } = this;
    const scene = this.scenes[this.before.checked ? this.scenes.length - 1 : 0];
    byId("by-solution", HTMLOptionElement).disabled = scene.solution === undefined;
    if (colouring.value === "solution" && scene.solution === undefined) colouring.value = "margin";
    condition.disabled = tensor.disabled = scene.backdrops !== undefined;
    if (condition.disabled) condition.value = data.condition;
    return {
      scene,
      colouring: colouring.value === "region" || colouring.value === "solution" ? colouring.value : "margin",
      condition: condition.selectedIndex,
      tolerance: data.tolerance,
      showsMarks: this.marks.checked,
      showsTensor: tensor.checked && !tensor.disabled,
    };
  }

  private describe(): void {
    const { look, selected } = this.screen;
    const { conditions } = this.data;
    const isSelected = selected !== NO_ELEMENT;
    this.inspector.innerHTML = isSelected ? describeElement(look, selected, conditions).source : this.invitation;
    byId("selection-tools", HTMLElement).hidden = !isSelected;
    const stage = this.scenes.length === 1 ? "" : look.scene.stage === "before" ? "Before repair: " : "After repair: ";
    const count = `${counted(this.violations.length, "violation")} of "${conditions[look.condition]}"`;
    const scope = look.scene.backdrops
      ? "drawn over a picture of the mesh"
      : `in ${counted(look.scene.ids.length, "element")}`;
    const warning = this.stretch.value === "1" ? "" : ` Shapes are distorted: ${this.stretch.selectedOptions[0].text}.`;
    byId("status", HTMLElement).textContent = `${stage}${count} ${scope}.${warning}`;
  }
}
