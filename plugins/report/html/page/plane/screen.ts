import { byId, contextOf } from "../dom.ts";
import {
  drawExcesses,
  drawRings,
  drawScaleBars,
  drawSelection,
  drawTensor,
  placeRings,
  RING_RADIUS,
  type Spot,
} from "../overlays.ts";
import { cornersOf, type Look, NO_ELEMENT, type Scene } from "../scene.ts";
import type { Display } from "../viewer.ts";
import { DENSITY, Painter } from "./painter.ts";
import { Viewport } from "./viewport.ts";

/** If painting takes more milliseconds than this, a gesture moves the last painting, and a new one waits for a pause. */
export const SLOW_PAINT = 40;
export const PAUSE = 120;

/** The canvas, and when to paint it. It is `aria-busy` while it lags behind the state. */
export class Screen implements Display<Scene> {
  readonly view: Viewport;
  look: Look;
  selected = NO_ELEMENT;
  private readonly canvas: HTMLCanvasElement;
  private readonly painter = new Painter();
  private rings: readonly Spot[] = [];
  /** The view that the painter's layer shows. */
  private painted: Viewport;
  private paintTime = 0;
  private frame = 0;
  private timer = 0;

  constructor(canvas: HTMLCanvasElement, look: Look) {
    this.canvas = canvas;
    this.look = look;
    this.view = new Viewport(look.scene.box);
    this.painted = this.view.copy();
    this.painter.setLook(look);
    this.resize();
    new ResizeObserver((): void => this.resize()).observe(canvas);
  }

  setLook(look: Look): void {
    this.look = look;
    this.painter.setLook(look);
    this.repaint();
  }

  drag(right: number, down: number): void {
    this.view.pan(right, down);
  }

  moved(): void {
    this.canvas.ariaBusy = "true";
    cancelAnimationFrame(this.frame);
    clearTimeout(this.timer);
    const isSlow = this.paintTime > SLOW_PAINT;
    this.frame = requestAnimationFrame((): void => (isSlow ? this.compose() : this.repaint()));
    if (isSlow) this.timer = window.setTimeout((): void => this.repaint(), PAUSE);
  }

  repaint(): void {
    cancelAnimationFrame(this.frame);
    clearTimeout(this.timer);
    const { look, view, painter } = this;
    if (view.isFitted) view.fit();
    const start = performance.now();
    painter.paint(look, view);
    byId("blurred", HTMLElement).hidden = !painter.isBlurred;
    this.painted = view.copy();
    this.rings = look.showsMarks ? placeRings(look.scene, painter.thinViolations, view) : [];
    this.canvas.ariaBusy = "false";
    this.compose();
    this.paintTime = performance.now() - start;
  }

  /** The element at a pixel. A ring stands for its element, which is too thin to hit. */
  pick(x: number, y: number): number {
    if (this.canvas.ariaBusy === "true") this.repaint();
    const ring = this.rings.find((spot: Spot): boolean => Math.hypot(spot.x - x, spot.y - y) <= RING_RADIUS);
    return ring?.index ?? this.painter.elementAt(x, y);
  }

  private resize(): void {
    const { canvas, view } = this;
    const width = Math.max(canvas.clientWidth, 1);
    const height = Math.max(canvas.clientHeight, 1);
    if (width === view.width && height === view.height) return;
    Object.assign(view, { width, height });
    Object.assign(canvas, { width: DENSITY * width, height: DENSITY * height });
    this.repaint();
  }

  private compose(): void {
    const { view, painted, painter, look } = this;
    const { scene } = look;
    const pen = contextOf(this.canvas);
    pen.setTransform(DENSITY, 0, 0, DENSITY, 0, 0);
    pen.clearRect(0, 0, view.width, view.height);
    this.drawBackdrop(pen);
    const zoom = view.scale / painted.scale;
    const [width, height] = [zoom * painted.width, zoom * painted.height];
    const [x, y] = [view.screenX(painted.x, painted.y), view.screenY(painted.x, painted.y)];
    pen.drawImage(painter.layer, x - width / 2, y - height / 2, width, height);
    if (this.canvas.ariaBusy === "false") {
      if (look.showsTensor) drawTensor(pen, scene, view, painter);
      drawRings(pen, this.rings, this.look.faults.ring);
    }
    if (look.showsMarks && scene.solution) drawExcesses(pen, scene.solution, view);
    if (this.selected !== NO_ELEMENT) drawSelection(pen, cornersOf(scene, this.selected), view);
    drawScaleBars(pen, view);
  }

  private drawBackdrop(pen: CanvasRenderingContext2D): void {
    const { view, look } = this;
    const image = look.scene.backdrops?.get(look.colouring);
    if (image === undefined) return;
    const { left, bottom, right, top } = look.scene.box;
    const [xx, xy, yx, yy] = view.distortion;
    const [width, height] = [view.scale * (right - left), view.scale * (top - bottom)];
    pen.save();
    pen.transform(xx * width, -yx * width, -xy * height, yy * height, view.screenX(left, top), view.screenY(left, top));
    pen.drawImage(image, 0, 0, 1, 1);
    pen.restore();
  }
}
