export type Placed<T> = readonly [position: number, item: T];

/** Counts items that come in any order, and keeps those that are earliest in the file. */
export class Earliest<T> {
  count = 0;
  private kept: Placed<T>[] = [];
  /** No item past this position can be among the earliest. */
  private horizon = Number.POSITIVE_INFINITY;
  private readonly most: number;

  constructor(most: number) {
    this.most = most;
  }

  /** Returns the earliest items, in file order. */
  get first(): readonly Placed<T>[] {
    this.trim();
    return this.kept;
  }

  /** `make` is called only if the item may be kept. */
  add(position: number, make: () => T): void {
    this.count++;
    if (position <= this.horizon && this.kept.push([position, make()]) >= this.most * 1.5) this.trim();
  }

  /** Merges in the count and the earliest items of another instance. */
  join(count: number, first: readonly Placed<T>[]): void {
    this.count += count;
    this.kept = this.kept.concat(first);
    this.trim();
  }

  private trim(): void {
    this.kept = this.kept.sort(([a], [b]) => a - b).slice(0, this.most);
    this.horizon = this.kept[this.most - 1]?.[0] ?? this.horizon;
  }
}
