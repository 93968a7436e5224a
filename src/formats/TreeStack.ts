import type { Fault } from '../coding/Fault';
import { join, type Tree } from '../coding/tree';
import { badTree } from './Format';

/** Rebuilds a tree from its nodes in post-order. A step gives back a fault if it can't be taken. */
export class TreeStack {
  readonly trees: Tree[] = [];
  private readonly leavesByByte = new Uint8Array(256);

  /** Only byte 0 may be allowed a second leaf. That also bounds the tree's size. */
  constructor(private readonly mostZeroLeaves: number = 1) {}

  has(byte: number): boolean {
    return this.leavesByByte[byte] > 0;
  }

  pushLeaf(ch: number): Fault | undefined {
    if (++this.leavesByByte[ch] > (ch === 0 ? this.mostZeroLeaves : 1)) {
      return badTree(`byte ${ch} has more than one leaf`);
    }
    this.trees.push({ ch, frequency: 0 });
    return undefined;
  }

  joinTopTwo(): Fault | undefined {
    const right = this.trees.pop();
    const left = this.trees.pop();
    if (!left || !right) return badTree('a joined node has fewer than two children');
    this.trees.push(join(left, right));
    return undefined;
  }
}
