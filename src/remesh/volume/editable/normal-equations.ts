/** H step = -g for a sum of weighted squares, as a function of one vertex in space. */
export class NormalEquations {
  readonly step: Float64Array = new Float64Array(3);
  private x = 0;
  private y = 0;
  private z = 0;
  private xx = 0;
  private yy = 0;
  private zz = 0;
  private xy = 0;
  private yz = 0;
  private xz = 0;

  clear(): void {
    this.x = this.y = this.z = this.xx = this.yy = this.zz = this.xy = this.yz = this.xz = 0;
  }

  /** Adds the term weight * residual^2, where the residual has this slope. */
  add(weight: number, residual: number, x: number, y: number, z: number): void {
    this.x += weight * residual * x;
    this.y += weight * residual * y;
    this.z += weight * residual * z;
    this.xx += weight * x * x;
    this.yy += weight * y * y;
    this.zz += weight * z * z;
    this.xy += weight * x * y;
    this.yz += weight * y * z;
    this.xz += weight * x * z;
  }

  /**
   * Finds the step, and returns the gain that it promises. Given a unit `direction`, the step is normal to it if
   * `isNormal`, and else along it.
   */
  solve(direction?: Float64Array, isNormal?: boolean): number {
    const { step, x, y, z } = this;
    if (direction === undefined) this.solveFor(-x, -y, -z);
    else if (isNormal) this.solveAcross(direction[0], direction[1], direction[2]);
    else this.solveAlong(direction[0], direction[1], direction[2]);
    return -(x * step[0] + y * step[1] + z * step[2]);
  }

  private solveAlong(x: number, y: number, z: number): void {
    const curvature =
      this.xx * x * x + this.yy * y * y + this.zz * z * z + 2 * (this.xy * x * y + this.yz * y * z + this.xz * x * z);
    const length = -(this.x * x + this.y * y + this.z * z) / curvature;
    this.step[0] = length * x;
    this.step[1] = length * y;
    this.step[2] = length * z;
  }

  /** With a Lagrange multiplier. The last projection keeps a vertex exactly in a plane that is normal to an axis. */
  private solveAcross(x: number, y: number, z: number): void {
    const { step } = this;
    this.solveFor(x, y, z);
    const multiplier =
      (this.x * step[0] + this.y * step[1] + this.z * step[2]) / (x * step[0] + y * step[1] + z * step[2]);
    this.solveFor(multiplier * x - this.x, multiplier * y - this.y, multiplier * z - this.z);
    const rest = x * step[0] + y * step[1] + z * step[2];
    step[0] -= rest * x;
    step[1] -= rest * y;
    step[2] -= rest * z;
  }

  /** By H = L D L'. */
  private solveFor(x: number, y: number, z: number): void {
    const { step } = this;
    const yx = this.xy / this.xx;
    const zx = this.xz / this.xx;
    const pivotY = this.yy - yx * this.xy;
    const zy = (this.yz - zx * this.xy) / pivotY;
    const pivotZ = this.zz - zx * this.xz - zy * zy * pivotY;
    const restY = y - yx * x;
    step[2] = (z - zx * x - zy * restY) / pivotZ;
    step[1] = restY / pivotY - zy * step[2];
    step[0] = x / this.xx - yx * step[1] - zx * step[2];
  }
}
