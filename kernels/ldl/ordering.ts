import { Ints, ints, nones } from "../memory";
import { BucketQueue } from "./bucket-queue";
import { Lists } from "./lists";

/** A node with more neighbours than this times √n is ordered last and otherwise ignored. */
const DENSE_FACTOR: f64 = 10;
/** The host gets its turn once the fronts have held this many nodes. */
const SLICE = 100_000;

/**
 * A fill-reducing elimination order, found greedily on the quotient graph with the approximate degrees of
 * Amestoy, Davis and Duff. An eliminated node becomes an "element" that stands for the clique of its neighbours,
 * and nodes with equal neighbourhoods are merged into one weighted node.
 */
export class Ordering {
  /** Complete once `proceed` has returned false. */
  order: Ints;
  private size: i32;
  /** Each node's elements, then its neighbouring nodes. These lists only ever shrink, so they stay in place. */
  private starts: Ints;
  private links: Ints;
  private elementCount: Ints;
  private linkCount: Ints;
  /** How many original nodes a node stands for; 0 once it is merged or eliminated. */
  private weight: Ints;
  private degree: Ints;
  /** The nodes merged into one another, as circular lists. */
  private nextMerged: Ints;
  private members: StaticArray<Ints>;
  /** The total weight of an element's members; 0 once a later element has absorbed it. */
  private elementWeight: Ints;
  /** For elements that touch the front: the weight of their members outside it. */
  private outside: Ints;
  /** The neighbours of the node being eliminated. */
  private front: Ints;
  private frontSize: i32 = 0;
  private visit: Ints;
  private visitStamp: i32 = 0;
  private hash: Ints;
  private hashHead: Ints;
  private hashNext: Ints;
  private queue: BucketQueue;
  private ordered: i32 = 0;
  private sparseCount: i32;

  constructor(graph: Lists) {
    const size = graph.count;
    this.size = size;
    this.starts = graph.starts;
    this.links = graph.items.slice<Ints>(0, graph.starts[size]);
    this.elementCount = ints(size);
    this.linkCount = ints(size);
    this.weight = ints(size);
    this.degree = ints(size);
    this.nextMerged = ints(size);
    this.members = new StaticArray<Ints>(size);
    this.elementWeight = ints(size);
    this.outside = ints(size);
    this.front = ints(size);
    this.visit = ints(size);
    this.hash = ints(size);
    this.hashHead = nones(size);
    this.hashNext = ints(size);
    this.queue = new BucketQueue(size);
    this.order = ints(size);
    this.sparseCount = size;
    this.queueSparseNodes();
  }

  /** Does the next slice of the work. Returns whether any is left. */
  proceed(): bool {
    for (let work = 0; work < SLICE && this.ordered < this.sparseCount; work += 1 + this.frontSize) {
      const pivot = this.queue.pop();
      this.emit(pivot);
      this.gatherFront(pivot);
      this.measureElements();
      for (let k = 0; k < this.frontSize; k++) this.relink(this.front[k], pivot);
      for (let k = 0; k < this.frontSize; k++) this.mergeTwins(this.front[k]);
      this.createElement(pivot);
    }
    return this.ordered < this.sparseCount;
  }

  private queueSparseNodes(): void {
    const denseDegree = <i32>(DENSE_FACTOR * sqrt(<f64>this.size));
    for (let node = 0; node < this.size; node++) {
      const degree = this.starts[node + 1] - this.starts[node];
      if (degree > denseDegree) {
        this.order[--this.sparseCount] = node;
        continue;
      }
      this.linkCount[node] = degree;
      this.degree[node] = degree;
      this.weight[node] = 1;
      this.nextMerged[node] = node;
      this.queue.insert(node, degree);
    }
  }

  private emit(node: i32): void {
    let merged = node;
    do {
      this.order[this.ordered++] = merged;
      merged = this.nextMerged[merged];
    } while (merged != node);
    this.weight[node] = 0;
  }

  /** Collects the pivot's neighbours, and absorbs the elements through which it reached them. */
  private gatherFront(pivot: i32): void {
    this.visitStamp++;
    this.frontSize = 0;
    const start = this.starts[pivot];
    for (let k = 0; k < this.linkCount[pivot]; k++) {
      const link = this.links[start + k];
      if (k >= this.elementCount[pivot]) {
        this.addToFront(link);
      } else if (this.elementWeight[link] > 0) {
        const members = this.members[link];
        for (let m = 0, count = members.length; m < count; m++) this.addToFront(members[m]);
        this.elementWeight[link] = 0;
      }
    }
  }

  @inline
  private addToFront(node: i32): void {
    if (this.weight[node] == 0 || this.visit[node] == this.visitStamp) return;
    this.visit[node] = this.visitStamp;
    this.front[this.frontSize++] = node;
    this.queue.remove(node);
  }

  private measureElements(): void {
    const links = this.links;
    const visit = this.visit;
    const outside = this.outside;
    const stamp = this.visitStamp;
    for (let k = 0; k < this.frontSize; k++) {
      const node = this.front[k];
      const weight = this.weight[node];
      for (let p = this.starts[node], end = p + this.elementCount[node]; p < end; p++) {
        const element = links[p];
        outside[element] = (visit[element] == stamp ? outside[element] : this.elementWeight[element]) - weight;
        visit[element] = stamp;
      }
    }
  }

  /** Replaces a node's links into the front by the new element, and bounds its degree outside the front. */
  private relink(node: i32, pivot: i32): void {
    const links = this.links;
    const start = this.starts[node];
    const firstNeighbour = start + this.elementCount[node];
    let kept = start;
    let degree = 0;
    let hash: u32 = 0;
    for (let p = start; p < firstNeighbour; p++) {
      const element = links[p];
      if (this.outside[element] <= 0) {
        this.elementWeight[element] = 0;
        continue;
      }
      links[kept++] = element;
      degree += this.outside[element];
      hash += element;
    }
    const elementsEnd = kept;
    for (let p = firstNeighbour, end = start + this.linkCount[node]; p < end; p++) {
      const neighbour = links[p];
      if (this.weight[neighbour] == 0 || this.visit[neighbour] == this.visitStamp) continue;
      links[kept++] = neighbour;
      degree += this.weight[neighbour];
      hash += neighbour;
    }
    // A node with no neighbour outside the front can go now, at no cost in fill.
    if (degree == 0) return this.emit(node);

    links[kept] = links[elementsEnd];
    links[elementsEnd] = pivot;
    this.elementCount[node] = elementsEnd - start + 1;
    this.linkCount[node] = kept - start + 1;
    this.degree[node] = min(this.degree[node], degree);
    const bucket = <i32>(hash % <u32>this.size);
    this.hash[node] = bucket;
    this.hashNext[node] = this.hashHead[bucket];
    this.hashHead[bucket] = node;
  }

  /** Merges the nodes of equal links in one hash bucket, and empties it. */
  private mergeTwins(inBucket: i32): void {
    const bucket = this.hash[inBucket];
    for (let node = this.hashHead[bucket]; node >= 0; node = this.hashNext[node]) {
      if (this.weight[node] == 0 || this.hashNext[node] < 0) continue;
      this.visitStamp++;
      for (let k = 0; k < this.linkCount[node]; k++) this.visit[this.links[this.starts[node] + k]] = this.visitStamp;
      for (let twin = this.hashNext[node]; twin >= 0; twin = this.hashNext[twin]) {
        if (this.weight[twin] == 0 || this.linkCount[twin] != this.linkCount[node] || !this.allVisited(twin)) continue;
        this.weight[node] += this.weight[twin];
        this.weight[twin] = 0;
        const after = this.nextMerged[node];
        this.nextMerged[node] = this.nextMerged[twin];
        this.nextMerged[twin] = after;
      }
    }
    this.hashHead[bucket] = -1;
  }

  private allVisited(node: i32): bool {
    for (let p = this.starts[node], end = p + this.linkCount[node]; p < end; p++) {
      if (this.visit[this.links[p]] != this.visitStamp) return false;
    }
    return true;
  }

  /** Turns what is left of the front into the pivot's element, and queues its members again. */
  private createElement(pivot: i32): void {
    let count = 0;
    let total = 0;
    for (let k = 0; k < this.frontSize; k++) {
      const node = this.front[k];
      if (this.weight[node] == 0) continue;
      this.front[count++] = node;
      total += this.weight[node];
    }
    this.members[pivot] = this.front.slice<Ints>(0, count);
    this.elementWeight[pivot] = total;
    for (let k = 0; k < count; k++) {
      const node = this.front[k];
      const weight = this.weight[node];
      const degree = min(this.degree[node] + total, this.size - this.ordered) - weight;
      this.degree[node] = degree;
      this.queue.insert(node, meanFillKey(degree, total - weight, weight));
    }
  }
}

/**
 * Rothberg and Eisenstat's score: the fill that eliminating a node would add beyond its newest clique, per
 * original node. The square root puts it on the scale of a degree.
 */
function meanFillKey(degree: i32, clique: i32, weight: i32): i32 {
  return <i32>sqrt((<f64>(degree - clique) * <f64>(degree + clique)) / <f64>weight);
}
