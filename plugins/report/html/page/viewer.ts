import { counted, grouped } from "monomesh/core";
import { FAULT_COLOURS } from "../../colours.ts";
import { violationsOf } from "../../violations.ts";
import type { PageData } from "../data.ts";
import type { Markup } from "../markup.ts";
import { byId } from "./dom.ts";
import { legendOf } from "./legend.ts";
import { type Cells, type Look, NO_ELEMENT } from "./scene.ts";

/** A canvas that shows a mesh. It is `aria-busy` while it lags behind its state. */
export interface Display<Shown extends Cells> {
  readonly look: Look<Shown>;
  selected: number;
  readonly view: {
    readonly width: number;
    readonly height: number;
    pan(right: number, down: number): void;
    zoom(factor: number, screenX?: number, screenY?: number): void;
    fit(): void;
  };
  setLook(look: Look<Shown>): void;
  /** What one finger or the mouse does, in pixels. */
  drag(right: number, down: number): void;
  /** To be called after a change of the view or the selection. */
  moved(): void;
  pick(x: number, y: number): number;
}

/** Also disables the controls that the chosen mesh has nothing for. */
export function readControls<Shown extends Cells>(data: PageData, scenes: readonly Shown[]): Look<Shown> {
  const colouring = byId("colouring", HTMLSelectElement);
  const condition = byId("condition", HTMLSelectElement);
  const tensor = document.querySelector<HTMLInputElement>("#tensor");
  const scene = scenes[byId("stage-before", HTMLInputElement).checked ? scenes.length - 1 : 0];
  byId("by-solution", HTMLOptionElement).disabled = scene.solution === undefined;
  if (colouring.value === "solution" && scene.solution === undefined) colouring.value = "margin";
  condition.disabled = scene.isPartial;
  if (tensor) tensor.disabled = scene.isPartial;
  if (condition.disabled) condition.value = data.condition;
  return {
    scene,
    colouring: colouring.value === "region" || colouring.value === "solution" ? colouring.value : "margin",
    condition: condition.selectedIndex,
    tolerance: data.tolerance,
    faults: FAULT_COLOURS[data.verdict],
    showsMarks: byId("marks", HTMLInputElement).checked,
    showsTensor: tensor?.checked === true && !tensor.disabled,
  };
}

/** Keeps the screen, the legend and the inspector in step with the controls. */
export abstract class Viewer<Shown extends Cells, Screen extends Display<Shown> = Display<Shown>> {
  readonly screen: Screen;
  protected readonly data: PageData;
  private readonly scenes: readonly Shown[];
  private readonly inspector = byId("inspector", HTMLElement);
  private readonly invitation = this.inspector.innerHTML;
  /** The elements that violate the chosen condition, worst first. */
  private violations: Int32Array = new Int32Array(0);

  constructor(data: PageData, scenes: readonly Shown[], screen: Screen) {
    this.data = data;
    this.scenes = scenes;
    this.screen = screen;
  }

  /** By key, those that only this kind of mesh has. */
  abstract actions(): Record<string, () => void>;
  /** The element with the nearest centroid. */
  abstract elementNear(point: readonly number[]): number;
  /** Brings an element into view. */
  protected abstract reveal(element: number): void;
  protected abstract describeElement(element: number): Markup;
  /** The end of the status line. */
  protected abstract describeView(): string;

  applyControls(): void {
    const look = readControls(this.data, this.scenes);
    const { screen } = this;
    if (look.scene !== screen.look.scene) screen.selected = NO_ELEMENT;
    this.violations = violationsOf(look.scene.margins[look.condition].subarray(0, look.scene.elements), look.tolerance);
    screen.setLook(look);
    byId("legend", HTMLElement).innerHTML = legendOf(look).source;
    byId("next", HTMLButtonElement).disabled = this.violations.length === 0;
    this.describe();
  }

  showStage(stage: string): void {
    if (this.scenes.length === 1) return;
    byId(`stage-${stage}`, HTMLInputElement).checked = true;
    this.applyControls();
  }

  /** Margins under the verdict's condition, which the lists of the page speak of. */
  showVerdict(stage: string): void {
    byId("condition", HTMLSelectElement).value = this.data.condition;
    byId(`stage-${stage}`, HTMLInputElement).checked = true;
    this.applyControls();
  }

  select(element: number): void {
    this.screen.selected = element;
    this.screen.moved();
    this.describe();
  }

  goTo(element: number): void {
    this.screen.selected = element;
    this.reveal(element);
    this.describe();
  }

  /** Goes to the next worse or better violation, and round again at the end. */
  stepThroughViolations(step: 1 | -1): void {
    const { violations } = this;
    if (violations.length === 0) return;
    const place = violations.indexOf(this.screen.selected);
    this.goTo(violations[place < 0 ? 0 : (place + step + violations.length) % violations.length]);
  }

  protected describe(): void {
    const { look, selected } = this.screen;
    const isSelected = selected !== NO_ELEMENT;
    this.inspector.innerHTML = isSelected ? this.describeElement(selected).source : this.invitation;
    byId("selection-tools", HTMLElement).hidden = !isSelected;
    const stage = this.scenes.length === 1 ? "" : look.scene.stage === "before" ? "Before repair: " : "After repair: ";
    const { isPartial, violations } = look.scene;
    const count = `${counted(isPartial ? violations : this.violations.length, "violation")} of "${this.data.conditions[look.condition]}"`;
    const some =
      violations > this.violations.length ? `, of which ${grouped(this.violations.length)} can be selected` : "";
    const scope = isPartial ? some : ` in ${counted(look.scene.elements, "element")}`;
    byId("status", HTMLElement).textContent = `${stage}${count}${scope}.${this.describeView()}`;
  }
}
