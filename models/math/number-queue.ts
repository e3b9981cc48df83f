import FlatQueue from "flatqueue";

const FIRST_CAPACITY = 16;

/** Every heap has the same typed arrays. A second kind in one process makes both several times slower. */
const heapOf = (capacity: number): FlatQueue<number> => new FlatQueue(capacity, Float64Array, Int32Array);

/** A priority queue of indices, lowest priority first, which grows as it must. */
export class NumberQueue {
  private heap = heapOf(FIRST_CAPACITY);

  /** The lowest priority, or `Infinity` if the queue is empty. */
  get least(): number {
    return this.heap.length > 0 ? this.heap.values[0] : Infinity;
  }

  push(index: number, priority: number): void {
    if (this.heap.length === this.heap.capacity) this.grow();
    this.heap.push(index, priority);
  }

  pop(): number | undefined {
    return this.heap.pop();
  }

  clear(): void {
    this.heap.clear();
  }

  /** Each item keeps its position in the heap, so ties do not depend on when it grew. */
  private grow(): void {
    const { ids, values, length } = this.heap;
    this.heap = heapOf(2 * length);
    for (let i = 0; i < length; i++) this.heap.push(ids[i], values[i]);
  }
}
