export type Placed<T> = readonly [position: number, item: T];

/** Counts items that come in any order, and keeps those that are earliest in the file. */
export class Earliest<T> {
  count = 0;
  private kept: Placed<T>[] = [];
  /** Nothing past this position can be among the first. */
  private horizon = Number.POSITIVE_INFINITY;
  private readonly most: number;

  constructor(most: number) {
    this.most = most;
  }

  /** In file order. */
  get first(): readonly Placed<T>[] {
    this.trim();
    return this.kept;
  }

  /** `make` is called only if the item may be kept. */
  add(position: number, make: () => T): void {
    this.count++;
    if (position <= this.horizon && this.kept.push([position, make()]) >= this.most * 1.5) this.trim();
  }

  /** Takes in what another has counted and kept. */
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
