/**
 * `items.map(change)`, for what runs once for every policy. `map` gives one kind of array before V8 has compiled its caller
 * and another kind after, which makes V8 compile again all the code that reads them.
 */
export function mapped<T, U>(items: readonly T[], change: (item: T) => U): U[] {
  const changed = new Array<U>(items.length);
  for (let index = 0; index < items.length; index++) changed[index] = change(items[index] as T);
  return changed;
}
