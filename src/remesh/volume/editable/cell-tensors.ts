import type { TensorField } from "../../../field/fields.ts";
import { VolumeProbe } from "../../../field/volume-element.ts";
import { storeTensor, TENSOR_SIZE } from "./stiffness.ts";

/** Gives cells their tensors, in the form of `storeTensor`. */
export class CellTensors {
  private readonly field: TensorField;
  private readonly probe: VolumeProbe;
  /** By region, where it is constant. */
  private readonly constants: readonly (Float64Array | undefined)[];
  private readonly centroid: Float64Array = new Float64Array(3);
  private readonly value: Float64Array = new Float64Array(6);

  constructor(field: TensorField, regionsInUse: Uint8Array) {
    this.field = field;
    this.probe = new VolumeProbe(field);
    this.constants = Array.from(regionsInUse, (isUsed: number, region: number): Float64Array | undefined => {
      if (!isUsed || field[region].kind !== "constant") return undefined;
      const stored = new Float64Array(TENSOR_SIZE);
      field[region].sample(this.centroid, 1, this.value);
      storeTensor(this.value, stored, 0);
      return stored;
    });
  }

  /** The value at the centroid: one sample, for the many cells that are only tried. */
  estimate(coords: Float64Array, vertices: Int32Array, region: number, out: Float64Array, at: number): void {
    const constant = this.constants[region];
    if (constant !== undefined) {
      for (let entry = 0; entry < TENSOR_SIZE; entry++) out[at + entry] = constant[entry];
      return;
    }
    for (let axis = 0; axis < 3; axis++) {
      let sum = 0;
      for (let corner = 0; corner < 4; corner++) sum += coords[3 * vertices[corner] + axis];
      this.centroid[axis] = sum / 4;
    }
    this.field[region].sample(this.centroid, 1, this.value);
    storeTensor(this.value, out, at);
  }

  /** The mean that the analysis will see. Returns false, and writes nothing, where the estimate is that already. */
  average(
    coords: Float64Array,
    corners: Int32Array,
    first: number,
    region: number,
    out: Float64Array,
    at: number,
  ): boolean {
    if (this.constants[region] !== undefined) return false;
    const element = this.probe.loadCorners(
      coords,
      corners[first],
      corners[first + 1],
      corners[first + 2],
      corners[first + 3],
      region,
    );
    storeTensor(element.mean, out, at);
    return true;
  }
}
