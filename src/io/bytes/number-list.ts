/** A typed array that grows. */
export class NumberList<Values extends Int32Array | Float64Array> {
  length = 0;
  private store: Values;
  private readonly type: new (
    length: number,
  ) => Values;

  constructor(type: new (length: number) => Values) {
    this.type = type;
    this.store = new type(64);
  }

  /** Makes room for `count` more values in one step. */
  reserve(count: number): void {
    if (this.length + count <= this.store.length) return;
    const larger = new this.type(Math.max(this.length + count, 2 * this.store.length));
    larger.set(this.store);
    this.store = larger;
  }

  push(value: number): void {
    if (this.length === this.store.length) this.reserve(1);
    this.store[this.length++] = value;
  }

  pushThree(first: number, second: number, third: number): void {
    if (this.length + 3 > this.store.length) this.reserve(3);
    const { store, length } = this;
    store[length] = first;
    store[length + 1] = second;
    store[length + 2] = third;
    this.length = length + 3;
  }

  /** A view of the values, without a copy. */
  values(): Values {
    // `subarray` keeps the kind of array, which its declaration cannot say of a type parameter.
    return this.store.subarray(0, this.length) as Values;
  }
}
