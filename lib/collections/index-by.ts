/** Groups the items by their keys, each list in the order given. Node 20 has no `Map.groupBy`. */
export function indexBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const index = new Map<K, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const others = index.get(key);
    if (others === undefined) index.set(key, [item]);
    else others.push(item);
  }
  return index;
}
