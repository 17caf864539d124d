/** A copy of `array` with room for `length` entries. */
export function resized<Values extends Int32Array | Float64Array | Uint8Array>(array: Values, length: number): Values {
  const larger = new (array.constructor as new (length: number) => Values)(length);
  larger.set(array);
  return larger;
}

/** A typed array that grows, and keeps its memory when cleared. */
export class NumberList<Values extends Int32Array | Float64Array> {
  /** The first `length` entries are the list. Replaced as it grows. */
  items: Values;
  length = 0;

  constructor(type: new (length: number) => Values) {
    this.items = new type(32);
  }

  /** Makes room for `count` more values in one step. */
  reserve(count: number): void {
    if (this.length + count <= this.items.length) return;
    this.items = resized(this.items, Math.max(this.length + count, 2 * this.items.length));
  }

  push(value: number): void {
    if (this.length === this.items.length) this.reserve(1);
    this.items[this.length++] = value;
  }

  pushThree(first: number, second: number, third: number): void {
    this.push(first);
    this.push(second);
    this.push(third);
  }

  pop(): number {
    return this.items[--this.length];
  }

  clear(): void {
    this.length = 0;
  }

  /** A view of the values, without a copy. */
  values(): Values {
    // `subarray` keeps the kind of array, which its declaration cannot say of a type parameter.
    return this.items.subarray(0, this.length) as Values;
  }
}

export class IntList extends NumberList<Int32Array> {
  constructor() {
    super(Int32Array);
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

/** Adds a value to the list under a key. */
export function append<Key, Value>(lists: Map<Key, Value[]>, key: Key, value: Value): void {
  const list = lists.get(key);
  if (list === undefined) lists.set(key, [value]);
  else list.push(value);
}
