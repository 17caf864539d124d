import { gather } from "../../../../shared/arrays.ts";
import { violationsOf } from "../../../violations.ts";
import { Camera } from "../../../volume/camera.ts";
import { Renderer } from "../../../volume/renderer.ts";
import { type Cut, cornersOf, isCutAway } from "../../../volume/solid.ts";
import { contextOf } from "../dom.ts";
import {
  drawAxes,
  drawExcesses,
  drawRings,
  drawSelection,
  type Projection,
  RING_RADIUS,
  ringsAt,
  type Spot,
} from "../overlays.ts";
import { DENSITY, inked } from "../plane/painter.ts";
import { PAUSE, SLOW_PAINT } from "../plane/screen.ts";
import { colourOf, type Look, NO_ELEMENT } from "../scene.ts";
import type { Display } from "../viewer.ts";
import type { VolumeScene } from "./scene.ts";

const RADIANS_PER_PIXEL = 0.006;

/** The canvas of a volume, and when to paint it. */
export class VolumeScreen implements Display<VolumeScene> {
  readonly view: Camera;
  look: Look<VolumeScene>;
  selected = NO_ELEMENT;
  private readonly canvas: HTMLCanvasElement;
  private readonly layer = document.createElement("canvas");
  /** A coarse one stands in during a gesture, if the fine one is slow. */
  private renderers: { coarse: Renderer; fine: Renderer };
  private colours = new Int32Array(0);
  private shown = new Uint8Array(0);
  private violations: Int32Array = new Int32Array(0);
  private rings: readonly Spot[] = [];
  private cut: Cut | undefined;
  private showsOnlyViolations = false;
  private paintTime = 0;
  private frame = 0;
  private timer = 0;

  constructor(canvas: HTMLCanvasElement, look: Look<VolumeScene>) {
    this.canvas = canvas;
    this.look = look;
    this.view = new Camera(look.scene.box);
    this.renderers = this.resize();
    new ResizeObserver((): void => {
      if (canvas.clientWidth === this.view.width && canvas.clientHeight === this.view.height) return;
      this.renderers = this.resize();
      this.repaint();
    }).observe(canvas);
  }

  setLook(look: Look<VolumeScene>): void {
    const { scene, condition, tolerance } = look;
    this.look = look;
    this.colours = Int32Array.from(scene.ids, (_: number, item: number): number => colourOf(look, item));
    this.violations = violationsOf(scene.margins[condition].subarray(0, scene.elements), tolerance);
    this.show(this.cut, this.showsOnlyViolations);
  }

  show(cut: Cut | undefined, onlyViolations: boolean): void {
    const { ids, centroids } = this.look.scene;
    this.cut = cut;
    this.showsOnlyViolations = onlyViolations;
    const shown = new Uint8Array(ids.length).fill(onlyViolations ? 0 : 1);
    for (const element of this.violations) shown[element] = 1;
    for (let item = 0; cut && item < shown.length; item++) if (isCutAway(centroids, item, cut)) shown[item] = 0;
    this.shown = shown;
    this.moved();
  }

  drag(right: number, down: number): void {
    this.view.turn(RADIANS_PER_PIXEL * right, RADIANS_PER_PIXEL * down);
  }

  moved(): void {
    this.canvas.ariaBusy = "true";
    cancelAnimationFrame(this.frame);
    clearTimeout(this.timer);
    const isSlow = this.paintTime > SLOW_PAINT;
    this.frame = requestAnimationFrame((): void => (isSlow ? this.paint(this.renderers.coarse) : this.repaint()));
    if (isSlow) this.timer = window.setTimeout((): void => this.repaint(), PAUSE);
  }

  /** The item at a pixel. A ring stands for its element, which may be hidden. */
  pick(x: number, y: number): number {
    if (this.canvas.ariaBusy === "true") this.repaint();
    const ring = this.rings.find((spot: Spot): boolean => Math.hypot(spot.x - x, spot.y - y) <= RING_RADIUS);
    return ring?.index ?? this.renderers.fine.itemAt(x, y);
  }

  private repaint(): void {
    cancelAnimationFrame(this.frame);
    clearTimeout(this.timer);
    const start = performance.now();
    this.paint(this.renderers.fine);
    this.paintTime = performance.now() - start;
    this.canvas.ariaBusy = "false";
  }

  private resize(): { coarse: Renderer; fine: Renderer } {
    const { canvas, view } = this;
    Object.assign(view, { width: Math.max(canvas.clientWidth, 1), height: Math.max(canvas.clientHeight, 1) });
    Object.assign(canvas, { width: DENSITY * view.width, height: DENSITY * view.height });
    return { coarse: new Renderer(view, 1), fine: new Renderer(view, DENSITY) };
  }

  private paint(renderer: Renderer): void {
    const { view, layer, look, colours, shown, selected } = this;
    if (view.isFitted) view.fit();
    renderer.render({ solid: look.scene.solid, colours, shown, selected }, view);
    const { width, height, pixels } = renderer.image;
    const image = new ImageData(width, height);
    const output = new Int32Array(image.data.buffer);
    for (let pixel = 0; pixel < pixels.length; pixel++) output[pixel] = inked(pixels[pixel], 0);
    contextOf(Object.assign(layer, { width, height })).putImageData(image, 0, 0);
    const pen = contextOf(this.canvas);
    pen.setTransform(DENSITY, 0, 0, DENSITY, 0, 0);
    pen.drawImage(layer, 0, 0, view.width, view.height);
    this.drawOverlays(pen);
  }

  /** Marks show through the body, so that what lies inside it is found. */
  private drawOverlays(pen: CanvasRenderingContext2D): void {
    const { view, violations, selected } = this;
    const { scene, showsMarks } = this.look;
    const onScreen = (coords: Float64Array): Float64Array =>
      view.project(coords).filter((_: number, at: number): boolean => at % 3 < 2);
    const flat: Projection = {
      width: view.width,
      height: view.height,
      screenX: (x: number): number => x,
      screenY: (_: number, y: number): number => y,
    };
    const ringed = showsMarks ? violations : [];
    this.rings = ringsAt(onScreen(gather(scene.centroids, ringed, 3)), ringed, flat);
    drawRings(pen, this.rings, this.look.faults.ring);
    if (showsMarks && scene.solution) {
      const { overshoots, undershoots } = scene.solution;
      drawExcesses(pen, { overshoots: onScreen(overshoots), undershoots: onScreen(undershoots) }, flat);
    }
    if (selected !== NO_ELEMENT) drawSelection(pen, onScreen(cornersOf(scene.solid, selected)), flat);
    drawAxes(pen, view);
  }
}
