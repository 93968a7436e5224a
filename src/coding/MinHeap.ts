/** Negative when `a` comes first. */
export type Order<Item> = (a: Item, b: Item) => number;

/**
 * An array min-heap. Where the order has ties, the way that items move decides the tree, so the
 * strict comparisons here are part of the `cse13s` and `raw` formats.
 */
export class MinHeap<Item> {
  private readonly items: Item[] = [];

  constructor(
    private readonly order: Order<Item>,
    items: readonly Item[] = [],
  ) {
    for (const item of items) this.push(item);
  }

  get size(): number {
    return this.items.length;
  }

  push(item: Item): void {
    const { items } = this;
    let index = items.length;
    while (index > 0) {
      const parent = (index - 1) >> 1;
      if (this.order(items[parent], item) <= 0) break;
      items[index] = items[parent];
      index = parent;
    }
    items[index] = item;
  }

  pop(): Item {
    const last = this.items.pop();
    if (last === undefined) throw new RangeError('the heap is empty');
    return this.size === 0 ? last : this.replaceTop(last);
  }

  /** Gives back the top, and lets `item` sink from its place. */
  replaceTop(item: Item): Item {
    const { items } = this;
    const top = items[0];
    let index = 0;
    for (let child = 1; child < items.length; child = 2 * index + 1) {
      if (child + 1 < items.length && this.order(items[child + 1], items[child]) < 0) child++;
      if (this.order(items[child], item) >= 0) break;
      items[index] = items[child];
      index = child;
    }
    items[index] = item;
    return top;
  }
}
