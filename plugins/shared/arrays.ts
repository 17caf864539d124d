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

/** One coordinate of a triangle's centroid. */
export function centroid(coords: Float64Array, triangles: Int32Array, element: number, axis: number): number {
  const at = 3 * element;
  return (
    (coords[2 * triangles[at] + axis] + coords[2 * triangles[at + 1] + axis] + coords[2 * triangles[at + 2] + axis]) / 3
  );
}
