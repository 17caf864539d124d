export type Vector = readonly [number, number, number];

export interface Extent {
  readonly min: Vector;
  readonly max: Vector;
}

/** The first view is from where x, y and z are all high, with z upward. In radians. */
const FIRST_AZIMUTH = 0.55;
const FIRST_ELEVATION = 0.45;
/** The share of the view that the body's box takes. */
const FILL = 0.96;
/** Coordinates have 16 digits: zooming stops while a pixel still spans some units of the last. */
const FINEST_PIXEL = 8 * Number.EPSILON;

export function vectorOf(component: (axis: number) => number): Vector {
  return [component(0), component(1), component(2)];
}

export function dot(first: Vector, second: Vector): number {
  return first[0] * second[0] + first[1] * second[1] + first[2] * second[2];
}

export function extentOf(coords: Float64Array): Extent {
  const min: [number, number, number] = [Infinity, Infinity, Infinity];
  const max: [number, number, number] = [-Infinity, -Infinity, -Infinity];
  for (let at = 0; at < coords.length; at++) {
    min[at % 3] = Math.min(min[at % 3], coords[at]);
    max[at % 3] = Math.max(max[at % 3], coords[at]);
  }
  return { min, max };
}

export function middleOf({ min, max }: Extent): Vector {
  return vectorOf((axis: number): number => (min[axis] + max[axis]) / 2);
}

/** Half the size of a box along a unit vector. */
export function reachAlong({ min, max }: Extent, direction: Vector): number {
  return dot(
    vectorOf((axis: number): number => (max[axis] - min[axis]) / 2),
    vectorOf((axis: number): number => Math.abs(direction[axis])),
  );
}

/** A parallel projection. Points are taken from the pivot first, so a far origin costs no digits. */
export class Camera {
  width = 1;
  height = 1;
  /** Whether the whole body is shown, and is to stay so when the view changes its size. */
  isFitted = true;
  /** The point in the middle of the view, about which it turns. */
  private pivot: Vector;
  /** Pixels to a unit of length. */
  private scale = 1;
  private azimuth = FIRST_AZIMUTH;
  private elevation = FIRST_ELEVATION;
  private readonly body: Extent;

  constructor(body: Extent) {
    this.body = body;
    this.pivot = middleOf(body);
  }

  /** The unit vectors that point to the right, upward and at the viewer. */
  axes(): readonly [Vector, Vector, Vector] {
    const [cos, sin] = [Math.cos(this.azimuth), Math.sin(this.azimuth)];
    const [level, rise] = [Math.cos(this.elevation), Math.sin(this.elevation)];
    return [
      [-sin, cos, 0],
      [-rise * cos, -rise * sin, level],
      [level * cos, level * sin, rise],
    ];
  }

  /** The column, the row and the nearness of each point, in pixels of which `density` make one of the camera's. */
  project(
    coords: Float64Array,
    density: number = 1,
    out: Float64Array = new Float64Array(coords.length),
  ): Float64Array {
    const [right, up, toward] = this.axes();
    const { pivot } = this;
    const scale = density * this.scale;
    for (let at = 0; at < coords.length; at += 3) {
      const x = scale * (coords[at] - pivot[0]);
      const y = scale * (coords[at + 1] - pivot[1]);
      const z = scale * (coords[at + 2] - pivot[2]);
      out[at] = (density * this.width) / 2 + (right[0] * x + right[1] * y);
      out[at + 1] = (density * this.height) / 2 - (up[0] * x + up[1] * y + up[2] * z);
      out[at + 2] = toward[0] * x + toward[1] * y + toward[2] * z;
    }
    return out;
  }

  /** Turns the near side of the body to the right and downward, in radians. */
  turn(right: number, down: number): void {
    this.azimuth -= right;
    this.elevation = Math.min(Math.max(this.elevation + down, -Math.PI / 2), Math.PI / 2);
    this.isFitted = false;
  }

  /** Moves the picture by so many pixels. */
  pan(right: number, down: number): void {
    const [across, up] = this.axes();
    this.pivot = vectorOf(
      (axis: number): number => this.pivot[axis] + (down * up[axis] - right * across[axis]) / this.scale,
    );
    this.isFitted = false;
  }

  /** Keeps the given pixel in place. */
  zoom(factor: number, screenX: number = this.width / 2, screenY: number = this.height / 2): void {
    this.pan(this.width / 2 - screenX, this.height / 2 - screenY);
    this.setScale(this.scale * factor);
    this.pan(screenX - this.width / 2, screenY - this.height / 2);
  }

  fit(): void {
    this.pivot = middleOf(this.body);
    this.scale = FILL * this.scaleFor(this.body);
    this.isFitted = true;
  }

  /** Centres a box and lets it take a quarter of the view, but goes no further out than the whole body. */
  frame(box: Extent): void {
    this.pivot = middleOf(box);
    this.setScale(Math.max(this.scaleFor(box) / 4, FILL * this.scaleFor(this.body)));
    this.isFitted = false;
  }

  private scaleFor(box: Extent): number {
    const [right, up] = this.axes();
    return Math.min(this.width / reachAlong(box, right), this.height / reachAlong(box, up)) / 2;
  }

  private setScale(scale: number): void {
    const reach = Math.max(...[...this.body.min, ...this.body.max].map(Math.abs));
    this.scale = Math.min(Math.max(scale, this.scaleFor(this.body) / 4), 1 / (FINEST_PIXEL * reach));
  }
}
