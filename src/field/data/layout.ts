import { isVolumeTensorDefinite } from "../../math/geometry/volume-tensor.ts";
import { type AnyMesh, isVolume, type MeshField } from "../../mesh/mesh.ts";
import { type Vector, XY_PLANE } from "../../mesh/plane.ts";
import { isPositiveDefinite } from "../region-tensors.ts";

/** How an item's numbers make a tensor in the mesh's plane, or in its volume. */
export interface Layout {
  readonly dimension: 2 | 3;
  /** The weight of each number in each entry, row by row. */
  readonly weights: readonly Float64Array[];
  /** What those give: A, its inverse, or the size h of the metric 1 / h^2. */
  readonly meaning: "tensor" | "metric" | "size";
}

/** xy and yx may differ by this share of sqrt(xx yy), as values do that were printed with six digits. */
const ASYMMETRY = 1e-5;

const Z_AXIS: Vector = [0, 0, 1];

const USUAL_ORDERS: Readonly<Record<number, string>> = {
  3: "xx xy yy",
  4: "xx xy yx yy",
  6: "xx yy zz xy yz xz",
  9: "xx xy xz yx yy yz zx zy zz",
};

/** FEniCSx writes the four components of a 2x2 tensor first, and fills up with zeros. */
const PADDED_ORDER = "xx xy yx yy xz yz zx zy zz";

/** Row by row, such values would have yy = zz = 0, which is positive definite in no plane. */
export function isPadded({ components, values }: MeshField): boolean {
  if (components !== 9) return false;
  const isBlank = (value: number, at: number): boolean => at % 9 < 4 || value === 0 || Number.isNaN(value);
  return values.every(isBlank) && values.some((value: number, at: number): boolean => at % 9 === 3 && value > 0);
}

/** `order` is the user's list of the components. A list without z is in the plane's own axes. */
export function layoutOf(
  field: MeshField,
  mesh: AnyMesh,
  { order, metric }: { readonly order?: string; readonly metric?: boolean },
  reject: (reason: string) => never,
): Layout {
  const dimension = isVolume(mesh) ? 3 : 2;
  const rowByRow = (axes: readonly Vector[], names: readonly string[]): Float64Array[] =>
    axes.flatMap((left: Vector): Float64Array[] =>
      axes.map((right: Vector): Float64Array => weightsOf(names, left, right)),
    );
  if (field.components === 1 && order === undefined) {
    const weights = Array.from(
      { length: dimension ** 2 },
      (_: unknown, entry: number): Float64Array => Float64Array.of(entry % (dimension + 1) === 0 ? 1 : 0),
    );
    return { dimension, weights, meaning: metric ? "size" : "tensor" };
  }
  const names = componentNames(field, order, reject);
  const { u, v } = (names.join().includes("z") && !isVolume(mesh) && mesh.plane) || XY_PLANE;
  const axes = isVolume(mesh) ? [u, v, Z_AXIS] : [u, v];
  ["xx", "yy", "zz"].forEach((name: string, axis: number): void => {
    if (names.includes(name) || axes.every((vector: Vector): boolean => vector[axis] === 0)) return;
    if (order !== undefined) reject(`"order" lacks the component ${name}.`);
    const need = 'A volume needs 1, 6 or 9 components, or a diagonal with "order: xx yy zz".';
    reject(`"${field.name}" is taken as ${names.join(" ")}, and so has no ${name}. ${need}`);
  });
  return { dimension, weights: rowByRow(axes, names), meaning: metric ? "metric" : "tensor" };
}

function componentNames(field: MeshField, order: string | undefined, reject: (reason: string) => never): string[] {
  const { name, components, isTensor } = field;
  const given = order?.toLowerCase().match(/[^\s,]+/g) ?? [];
  // A tensor that was rewritten since, as by `inUsualOrder`, has an order that is no longer open.
  const isSettled = isTensor && given.length !== components && (components === 3 || components === 9);
  if (order !== undefined && isSettled) return componentNames(field, undefined, reject);
  if (order === undefined && components === 3 && !isTensor) {
    const choices = "a vector, a diagonal (order: xx yy zz) or a symmetric tensor (such as order: xx xy yy)";
    reject(`the 3 components of "${name}" could be ${choices}. Say which they are with "order".`);
  }
  const listed: string | undefined = order ?? (isPadded(field) ? PADDED_ORDER : USUAL_ORDERS[components]);
  if (listed === undefined) {
    reject(`"${name}" has ${components} components, not 1, 3, 4, 6 or 9. Name them with "order", as in order: xx yy.`);
  }
  const names: string[] = order === undefined ? listed.split(" ") : given;
  const faulty = names.find(
    (word: string, at: number): boolean => !/^[xyz]{2}$/.test(word) || names.indexOf(word) < at,
  );
  if (faulty !== undefined) reject(`"order" must list components such as xx xy yy, each once, but has "${faulty}".`);
  if (names.length !== components) reject(`"order" lists ${names.length} components, but "${name}" has ${components}.`);
  return names;
}

/**
 * The field in a form whose meaning no writer changes. Writers that must widen a tensor take it to be in the usual
 * order, so one in another is made a full 3x3 tensor here. Three or nine plain numbers are written as they are.
 */
export function inUsualOrder(
  field: MeshField,
  mesh: AnyMesh,
  order: string | undefined,
  reject: (reason: string) => never,
): MeshField {
  const { components, values } = field;
  if (components === 1) return field;
  const names = componentNames(field, order, reject);
  if (names.join(" ") === USUAL_ORDERS[components]) return field.isTensor ? field : { ...field, isTensor: true };
  if (components === 3 || components === 9) return field.isTensor ? { ...field, isTensor: false } : field;
  layoutOf(field, mesh, { order }, reject);
  const { u, v } = (!names.join().includes("z") && !isVolume(mesh) && mesh.plane) || XY_PLANE;
  const axes = [u, v, Z_AXIS];
  const weights = Array.from({ length: 9 }, (_: unknown, entry: number): Float64Array => {
    const along = (axis: number): Vector => [axes[0][axis], axes[1][axis], axes[2][axis]];
    return weightsOf(names, along(Math.floor(entry / 3)), along(entry % 3));
  });
  const full = new Float64Array((9 * values.length) / components).map((_: number, at: number): number =>
    combine(weights[at % 9], values, components * Math.floor(at / 9)),
  );
  return { ...field, components: 9, isTensor: true, values: full };
}

/** The weight of each named component in left' T right. One that is listed stands for its mirror image too. */
function weightsOf(names: readonly string[], left: Vector, right: Vector): Float64Array {
  return Float64Array.from(names, ([first, second]: string): number => {
    const [row, column] = ["xyz".indexOf(first), "xyz".indexOf(second)];
    const mirrored = names.includes(second + first) ? 0 : left[column] * right[row];
    return left[row] * right[column] + mirrored;
  });
}

/** Components across the plane have no weight, and so may be missing. */
function combine(weights: Float64Array, values: Float64Array, from: number): number {
  let sum = 0;
  for (let part = 0; part < weights.length; part++) if (weights[part] !== 0) sum += weights[part] * values[from + part];
  return sum;
}

/** Writes A to `out` at `to`, from the item that starts at `values[from]`. */
export function decodeTensor(layout: Layout, values: Float64Array, from: number, out: Float64Array, to: number): void {
  if (layout.dimension === 3) {
    decodeInVolume(layout, values, from, out, to);
    return;
  }
  const { weights, meaning } = layout;
  const xx = combine(weights[0], values, from);
  const xy = (combine(weights[1], values, from) + combine(weights[2], values, from)) / 2;
  const yy = combine(weights[3], values, from);
  if (meaning === "metric") {
    const remainder = 1 - (xy / xx) * (xy / yy);
    out[to] = 1 / (xx * remainder);
    out[to + 1] = -xy / xx / (yy * remainder);
    out[to + 2] = 1 / (yy * remainder);
    return;
  }
  out[to] = meaning === "size" ? xx * xx : xx;
  out[to + 1] = xy;
  out[to + 2] = meaning === "size" ? yy * yy : yy;
}

function decodeInVolume(
  { weights, meaning }: Layout,
  values: Float64Array,
  from: number,
  out: Float64Array,
  to: number,
): void {
  for (let axis = 0; axis < 3; axis++) {
    const next = (axis + 1) % 3;
    const diagonal = combine(weights[4 * axis], values, from);
    out[to + axis] = meaning === "size" ? diagonal * diagonal : diagonal;
    out[to + 3 + axis] =
      (combine(weights[3 * axis + next], values, from) + combine(weights[3 * next + axis], values, from)) / 2;
  }
  if (meaning !== "metric") return;
  // Scaled to a unit diagonal, no product overflows.
  const rootX = Math.sqrt(out[to]);
  const rootY = Math.sqrt(out[to + 1]);
  const rootZ = Math.sqrt(out[to + 2]);
  const xy = out[to + 3] / rootX / rootY;
  const yz = out[to + 4] / rootY / rootZ;
  const xz = out[to + 5] / rootX / rootZ;
  const determinant = 1 - yz * yz + xy * (yz * xz - xy) + xz * (xy * yz - xz);
  out[to] = (1 - yz * yz) / determinant / out[to];
  out[to + 1] = (1 - xz * xz) / determinant / out[to + 1];
  out[to + 2] = (1 - xy * xy) / determinant / out[to + 2];
  out[to + 3] = (yz * xz - xy) / determinant / rootX / rootY;
  out[to + 4] = (xy * xz - yz) / determinant / rootY / rootZ;
  out[to + 5] = (xy * yz - xz) / determinant / rootX / rootZ;
}

/** Whether the tensor that starts at `values[at]` is finite and positive definite. */
export function isValidTensor(dimension: number, values: Float64Array, at: number): boolean {
  return dimension === 3
    ? isVolumeTensorDefinite(values, at)
    : isPositiveDefinite(values[at], values[at + 1], values[at + 2]);
}

const decoded = new Float64Array(6);

/** What is wrong with the item that starts at `values[from]`, if anything is. */
export function faultOf(layout: Layout, values: Float64Array, from: number): string | undefined {
  const { dimension, weights } = layout;
  let isSymmetric = true;
  let isPositive = true;
  // Going round the axes meets each pair of them.
  for (let row = 0; row < dimension; row++) {
    const column = (row + 1) % dimension;
    const first = combine(weights[(dimension + 1) * row], values, from);
    const second = combine(weights[(dimension + 1) * column], values, from);
    const skew =
      combine(weights[dimension * row + column], values, from) -
      combine(weights[dimension * column + row], values, from);
    if (!Number.isFinite(first + skew + second)) return "is missing or not finite";
    if (Math.abs(skew) > ASYMMETRY * Math.sqrt(Math.abs(first)) * Math.sqrt(Math.abs(second))) isSymmetric = false;
    if (first <= 0) isPositive = false;
  }
  if (!isSymmetric) return "is not symmetric";
  decodeTensor(layout, values, from, decoded, 0);
  if (isPositive && isValidTensor(dimension, decoded, 0)) return undefined;
  return weights[0].length === 1 ? "is not positive" : "is not positive definite";
}
