/** Rows of whole numbers, found again by their first `keyWidth` columns. A search holds millions of them. */
export class JointStates {
  count = 0;
  /** Row `n` starts at `n * width`. The array is replaced as it grows. */
  rows: Int32Array;
  /** An open hash table of row numbers plus one. */
  private index = new Int32Array(256);

  constructor(
    private readonly keyWidth: number,
    readonly width: number,
  ) {
    this.rows = new Int32Array(128 * width);
  }

  /** What it needs to take one more row, so that a cap is met before the arrays double. */
  get bytes(): number {
    return (this.isFull ? 2 : 1) * (this.rows.byteLength + this.index.byteLength);
  }

  private get isFull(): boolean {
    return 2 * this.count === this.index.length;
  }

  /** The number of the row with this key. A new row gets the next number, and zeros after its key. */
  intern(key: Int32Array): number {
    if (this.isFull) this.grow();
    const slot = this.slotOf(key, 0);
    if (this.index[slot] === 0) {
      this.rows.set(key, this.count * this.width);
      this.index[slot] = ++this.count;
    }
    return this.index[slot] - 1;
  }

  private slotOf(key: Int32Array, offset: number): number {
    const { rows, index, keyWidth, width } = this;
    let hash = 0;
    for (let i = 0; i < keyWidth; i++) {
      hash = Math.imul(hash ^ key[offset + i], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    for (; ; hash++) {
      const slot = hash & (index.length - 1);
      if (index[slot] === 0) return slot;
      let same = 0;
      while (same < keyWidth && rows[(index[slot] - 1) * width + same] === key[offset + same]) same++;
      if (same === keyWidth) return slot;
    }
  }

  private grow(): void {
    const rows = new Int32Array(2 * this.rows.length);
    rows.set(this.rows);
    this.rows = rows;
    this.index = new Int32Array(2 * this.index.length);
    for (let n = 0; n < this.count; n++) this.index[this.slotOf(rows, n * this.width)] = n + 1;
  }
}
