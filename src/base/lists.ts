/** A copy of `array` with room for `length` entries. */
export function resized<Values extends Int32Array | Float64Array | Uint8Array>(array: Values, length: number): Values {
  const larger = new (array.constructor as new (length: number) => Values)(length);
  larger.set(array);
  return larger;
}

/** A list of integers that keeps its memory when cleared. */
export class IntList {
  items: Int32Array = new Int32Array(32);
  length = 0;

  push(value: number): void {
    if (this.length === this.items.length) this.items = resized(this.items, 2 * this.length);
    this.items[this.length++] = value;
  }

  pop(): number {
    return this.items[--this.length];
  }

  clear(): void {
    this.length = 0;
  }
}

/** An `IntList` that takes each non-negative value once, and is cleared in constant time. */
export class IntSet extends IntList {
  private stamps: Int32Array = new Int32Array(1024);
  private stamp = 1;

  has(value: number): boolean {
    return value < this.stamps.length && this.stamps[value] === this.stamp;
  }

  /** Returns whether the value is new. */
  add(value: number): boolean {
    if (value >= this.stamps.length) this.stamps = resized(this.stamps, 2 * value);
    if (this.stamps[value] === this.stamp) return false;
    this.stamps[value] = this.stamp;
    this.push(value);
    return true;
  }

  override clear(): void {
    this.length = 0;
    this.stamp++;
  }
}
