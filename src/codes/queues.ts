// Priority queues that can replace MinHeap in Huffman's algorithm, where the items are trees. Each
// returns equal items in a different order, and so can build a different Huffman tree.

import { byFrequency, createLeaves, mergeForest } from '../huffman/buildTree';
import { type Comparator, MinHeap, type PriorityQueue } from '../huffman/MinHeap';
import type { Tree } from '../huffman/tree';

/**
 * The two-queue method. Huffman's algorithm creates internal nodes in order of frequency, so once
 * the leaves are sorted no heap is needed: the smallest tree is at the front of the leaves or at the
 * front of the internal nodes. The oldest tree wins a tie.
 */
export class TwoQueues<Item> implements PriorityQueue<Item> {
  private readonly leaves: readonly Item[];
  private readonly internalNodes: Item[] = [];
  private nextLeaf = 0;
  private nextNode = 0;

  constructor(
    private readonly compare: Comparator<Item>,
    leaves: readonly Item[],
  ) {
    this.leaves = leaves.slice().sort(compare);
  }

  get size(): number {
    return this.leaves.length - this.nextLeaf + this.internalNodes.length - this.nextNode;
  }

  push(item: Item): void {
    this.internalNodes.push(item);
  }

  pop(): Item {
    return this.isLeafNext() ? this.leaves[this.nextLeaf++] : this.internalNodes[this.nextNode++];
  }

  private isLeafNext(): boolean {
    if (this.nextNode === this.internalNodes.length) return true;
    if (this.nextLeaf === this.leaves.length) return false;
    return this.compare(this.leaves[this.nextLeaf], this.internalNodes[this.nextNode]) <= 0;
  }
}

/** Builds a Huffman tree with the two-queue method. A leaf's `ch` is the index of its weight. */
export const buildOldestFirstTree = (weights: readonly number[]): Tree | undefined =>
  mergeForest(new TwoQueues<Tree>(byFrequency, createLeaves(weights)));

/**
 * A heap that works like Python's heapq and GCC's priority_queue. To replace the top, it moves the
 * smaller child up at every level (the right child on a tie). Then it puts the new item in the gap
 * at the bottom, and sifts it up.
 */
export class BottomUpHeap<Item> extends MinHeap<Item> {
  override replaceTop(item: Item): Item {
    const { items } = this;
    const top = items[0];
    let index = 0;
    for (let child = 1; child < items.length; child = 2 * index + 1) {
      if (child + 1 < items.length && this.compare(items[child], items[child + 1]) >= 0) child++;
      items[index] = items[child];
      index = child;
    }
    this.siftUp(item, index);
    return top;
  }
}

/**
 * A heap in which a new item replaces the top. The next `pop` returns that old top, even if the new
 * item is smaller.
 */
export class ReplacingQueue<Item> implements PriorityQueue<Item> {
  private nextItem: Item | undefined;

  constructor(private readonly heap: MinHeap<Item>) {}

  get size(): number {
    return this.heap.size + (this.nextItem ? 1 : 0);
  }

  push(item: Item): void {
    this.nextItem = this.heap.size > 0 ? this.heap.replaceTop(item) : item;
  }

  pop(): Item {
    const item = this.nextItem ?? this.heap.pop();
    this.nextItem = undefined;
    return item;
  }
}
