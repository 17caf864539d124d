/** A linear map of the plane, row by row. */
export type Matrix = readonly [number, number, number, number];

export interface PrincipalAxes {
  /** Of the strong direction, in radians from the x axis. */
  readonly angle: number;
  readonly strong: number;
  readonly weak: number;
}

export function principalAxes(tensors: Float64Array, element: number): PrincipalAxes {
  const trace = tensors[3 * element] + tensors[3 * element + 2];
  const [xx, xy, yy] = tensors.slice(3 * element, 3 * element + 3).map((entry: number): number => entry / trace);
  const strong = 0.5 + Math.hypot((xx - yy) / 2, xy);
  return {
    angle: Math.atan2(2 * xy, xx - yy) / 2,
    strong: strong * trace,
    weak: ((xx * yy - xy * xy) / strong) * trace,
  };
}

/** Whether the direction means anything. */
export function isAnisotropic({ strong, weak }: PrincipalAxes): boolean {
  return strong > 1.001 * weak;
}

/** A^(-1/2) up to a factor: it stretches the weak direction until lengths and angles are those of the metric. */
export function metricMap({ angle, strong, weak }: PrincipalAxes): Matrix {
  const extra = Math.sqrt(strong / weak) - 1;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return [1 + extra * sin * sin, -extra * sin * cos, -extra * sin * cos, 1 + extra * cos * cos];
}

/** The images of points, taken from the first of them so that a far origin costs no digits. */
export function mapped([xx, xy, yx, yy]: Matrix, points: readonly number[]): number[] {
  return points.map((_: number, index: number): number => {
    const dx = points[index & ~1] - points[0];
    const dy = points[index | 1] - points[1];
    return index % 2 === 0 ? xx * dx + xy * dy : yx * dx + yy * dy;
  });
}

/** In degrees, at each of three corners. */
export function anglesOf(corners: readonly number[]): number[] {
  return [0, 2, 4].map((at: number): number => {
    const [ux, uy, vx, vy] = [2, 3, 4, 5].map(
      (step: number): number => corners[(at + step) % 6] - corners[at + (step % 2)],
    );
    return (Math.atan2(Math.abs(ux * vy - uy * vx), ux * vx + uy * vy) * 180) / Math.PI;
  });
}
