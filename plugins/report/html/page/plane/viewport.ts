import { type Bounds, boxOf } from "../../data.ts";
import { clamp } from "../dom.ts";
import { type Matrix, mapped } from "./metric.ts";

/** Coordinates have 16 digits: zooming stops while a pixel still spans some units of the last. */
const FINEST_PIXEL = 8 * Number.EPSILON;
const FILL = 0.92;

/** The part of the plane that is shown. Points are taken from the centre first, so a far origin costs no digits. */
export class Viewport {
  /** In CSS pixels. */
  width = 1;
  height = 1;
  x = 0;
  y = 0;
  /** Pixels to a unit of length. */
  scale = 1;
  /** Applied before the scale: vertical exaggeration, or a metric. */
  distortion: Matrix = [1, 0, 0, 1];
  /** Whether the whole domain is shown, and is to stay so when the canvas or the distortion changes. */
  isFitted = true;
  private readonly domain: Bounds;

  constructor(domain: Bounds) {
    this.domain = domain;
  }

  copy(): Viewport {
    return Object.assign(new Viewport(this.domain), this);
  }

  screenX(x: number, y: number): number {
    return this.width / 2 + this.scale * (this.distortion[0] * (x - this.x) + this.distortion[1] * (y - this.y));
  }

  screenY(x: number, y: number): number {
    return this.height / 2 - this.scale * (this.distortion[2] * (x - this.x) + this.distortion[3] * (y - this.y));
  }

  pointAt(screenX: number, screenY: number): [number, number] {
    const [xx, xy, yx, yy] = this.distortion;
    const divisor = this.scale * (xx * yy - xy * yx);
    const across = (screenX - this.width / 2) / divisor;
    const up = (this.height / 2 - screenY) / divisor;
    return [this.x + (yy * across - xy * up), this.y + (xx * up - yx * across)];
  }

  /** Moves the picture by so many pixels. */
  pan(right: number, down: number): void {
    [this.x, this.y] = this.pointAt(this.width / 2 - right, this.height / 2 - down);
    this.isFitted = false;
  }

  /** Keeps the given pixel in place. */
  zoom(factor: number, screenX: number = this.width / 2, screenY: number = this.height / 2): void {
    this.pan(this.width / 2 - screenX, this.height / 2 - screenY);
    this.setScale(this.scale * factor);
    this.pan(screenX - this.width / 2, screenY - this.height / 2);
  }

  fit(): void {
    const { left, bottom, right, top } = this.domain;
    [this.x, this.y] = [(left + right) / 2, (bottom + top) / 2];
    this.scale = this.fittingScale();
    this.isFitted = true;
  }

  /** Centres a triangle and lets it take a third of the view, but goes no further out than the whole domain. */
  frame(corners: readonly number[]): void {
    const { left, bottom, right, top } = boxOf(corners);
    [this.x, this.y] = [(left + right) / 2, (bottom + top) / 2];
    this.setScale(Math.max(this.scaleFor(corners) / 3, this.fittingScale()));
    this.isFitted = false;
  }

  private fittingScale(): number {
    const { left, bottom, right, top } = this.domain;
    return FILL * this.scaleFor([left, bottom, right, bottom, right, top, left, top]);
  }

  private scaleFor(points: readonly number[]): number {
    const { left, bottom, right, top } = boxOf(mapped(this.distortion, points));
    return Math.min(this.width / (right - left), this.height / (top - bottom));
  }

  private setScale(scale: number): void {
    const reach = Math.max(...Object.values(this.domain).map(Math.abs)) * Math.max(...this.distortion.map(Math.abs));
    this.scale = clamp(scale, this.fittingScale() / 4, 1 / (FINEST_PIXEL * reach));
  }
}
