/** The `width` numbers of each chosen item. */
export function gather(values: ArrayLike<number>, chosen: ArrayLike<number>, width: number = 1): Float64Array {
  const gathered = new Float64Array(width * chosen.length);
  for (let item = 0; item < chosen.length; item++) {
    for (let part = 0; part < width; part++) gathered[width * item + part] = values[width * chosen[item] + part];
  }
  return gathered;
}

/** A single part is returned as it is, without a copy. */
export function concatenate(parts: readonly Float64Array[]): Float64Array {
  if (parts.length === 1) return parts[0];
  const whole = new Float64Array(parts.reduce((sum: number, part: Float64Array): number => sum + part.length, 0));
  let start = 0;
  for (const part of parts) {
    whole.set(part, start);
    start += part.length;
  }
  return whole;
}

/** One coordinate of the centroid of a simplex, by default a triangle in the plane. A far origin costs no digits. */
export function centroid(
  coords: Float64Array,
  cells: Int32Array,
  cell: number,
  axis: number,
  dimension: number = 2,
  corners: number = dimension + 1,
): number {
  const first = coords[dimension * cells[corners * cell] + axis];
  let sum = 0;
  for (let corner = 1; corner < corners; corner++)
    sum += coords[dimension * cells[corners * cell + corner] + axis] - first;
  return first + sum / corners;
}
