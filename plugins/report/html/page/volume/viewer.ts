import { describePoint } from "monomesh/core";
import { dot, extentOf, middleOf, reachAlong, type Vector, vectorOf } from "../../../volume/camera.ts";
import { cornersOf } from "../../../volume/solid.ts";
import type { PageData } from "../../data.ts";
import { html, type Markup } from "../../markup.ts";
import { byId } from "../dom.ts";
import { describeCell } from "../inspector.ts";
import { NO_ELEMENT } from "../scene.ts";
import { readControls, Viewer } from "../viewer.ts";
import type { VolumeScene } from "./scene.ts";
import { VolumeScreen } from "./screen.ts";

/** How far a key moves the cut, whose place runs from -1 to 1 across the body's box. */
const CUT_STEP = 0.05;

export class VolumeViewer extends Viewer<VolumeScene, VolumeScreen> {
  private readonly onlyViolations = byId("only-violations", HTMLInputElement);
  private readonly cut = byId("cut", HTMLSelectElement);
  private readonly place = byId("cut-place", HTMLInputElement);
  /** Of the cut. It points into what is taken away. */
  private normal: Vector = [1, 0, 0];

  constructor(canvas: HTMLCanvasElement, data: PageData, scenes: readonly VolumeScene[]) {
    super(data, scenes, new VolumeScreen(canvas, readControls(data, scenes)));
    this.applyControls();
    this.applyCut();
    this.place.addEventListener("input", (): void => this.applyCut());
    byId("controls", HTMLElement).addEventListener("change", ({ target }: Event): void => {
      if (target === this.cut) this.chooseCut(this.cut.value);
      else if (target === this.onlyViolations) this.applyCut();
      else if (target !== this.place) this.applyControls();
    });
  }

  actions(): Record<string, () => void> {
    const { options } = this.cut;
    return {
      v: (): void => this.onlyViolations.click(),
      c: (): void => this.chooseCut(options[(options.selectedIndex + 1) % options.length].value),
      f: (): void => this.flipCut(),
      ",": (): void => this.moveCut(-CUT_STEP),
      ".": (): void => this.moveCut(CUT_STEP),
    };
  }

  elementNear([x, y, z]: readonly number[]): number {
    const { centroids } = this.screen.look.scene;
    let [nearest, least] = [NO_ELEMENT, Infinity];
    for (let at = 0; at < centroids.length; at += 3) {
      const distance = Math.hypot(centroids[at] - x, centroids[at + 1] - y, centroids[at + 2] - z);
      if (distance < least) [nearest, least] = [at / 3, distance];
    }
    return nearest;
  }

  /** Cuts away what lies in front of it. */
  protected reveal(element: number): void {
    const { view, look } = this.screen;
    const { box, solid } = look.scene;
    const [centroid, middle] = [this.centroidOf(element), middleOf(box)];
    view.frame(extentOf(cornersOf(solid, element)));
    this.cut.value = "view";
    this.normal = view.axes()[2];
    const offset = vectorOf((axis: number): number => centroid[axis] - middle[axis]);
    this.place.valueAsNumber = dot(offset, this.normal) / reachAlong(box, this.normal);
    this.applyCut();
  }

  protected describeElement(element: number): Markup {
    const { look } = this.screen;
    const title = element < look.scene.elements ? "Centroid" : "Face at";
    const place = html`<dt>${title}</dt><dd>${describePoint(...this.centroidOf(element))}</dd>`;
    return describeCell(look, element, this.data.conditions, place);
  }

  protected describeView(): string {
    return this.screen.look.scene.isPartial ? " The body is shown hollow." : "";
  }

  private centroidOf(element: number): Vector {
    return vectorOf((axis: number): number => this.screen.look.scene.centroids[3 * element + axis]);
  }

  /** Halves the body, and takes away the half that faces the viewer. */
  private chooseCut(kind: string): void {
    const toward = this.screen.view.axes()[2];
    const along = (axis: number): number => ("xyz"[axis] === kind ? Math.sign(toward[axis]) || 1 : 0);
    this.cut.value = kind;
    this.normal = kind === "view" || kind === "none" ? toward : vectorOf(along);
    this.place.valueAsNumber = 0;
    this.applyCut();
  }

  private flipCut(): void {
    this.normal = vectorOf((axis: number): number => -this.normal[axis]);
    this.place.valueAsNumber *= -1;
    this.applyCut();
  }

  private moveCut(step: number): void {
    this.place.valueAsNumber += step;
    this.applyCut();
  }

  private applyCut(): void {
    const { normal, screen } = this;
    const { box } = screen.look.scene;
    const isCut = this.cut.value !== "none";
    const height = this.place.valueAsNumber * reachAlong(box, normal);
    const point = vectorOf((axis: number): number => middleOf(box)[axis] + height * normal[axis]);
    this.place.disabled = byId("flip", HTMLButtonElement).disabled = !isCut;
    byId("position", HTMLElement).textContent = isCut ? `cut through ${describePoint(...point)}` : "";
    screen.show(isCut ? { point, normal } : undefined, this.onlyViolations.checked);
  }
}
