const MOST_FILTER_BITS = 25;

/** Returns the hashes that occur more than once, sorted and without duplicates. It overwrites `hashes`. */
export function repeatsAmong(hashes: Float64Array): Float64Array {
  return repeatsIn(mayRepeat(hashes).sort());
}

/** Returns the hashes that share their low bits with another. In most batches that leaves an eighth or fewer to sort. */
function mayRepeat(hashes: Float64Array): Float64Array {
  const size = 2 ** Math.min(MOST_FILTER_BITS, Math.ceil(Math.log2(hashes.length * 8 + 1)));
  const counts = new Uint8Array(size);
  countLowBits(hashes, counts);
  let kept = 0;
  for (let index = 0; index < hashes.length; index++) {
    const hash = hashes[index] as number;
    if (counts[hash & (size - 1)] === 2) hashes[kept++] = hash;
  }
  return hashes.subarray(0, kept);
}

/** Counts the hashes that have each value of the low bits. A count stops at two. */
function countLowBits(hashes: Float64Array, counts: Uint8Array): void {
  for (let index = 0; index < hashes.length; index++) {
    const slot = (hashes[index] as number) & (counts.length - 1);
    counts[slot] = counts[slot] === 0 ? 1 : 2;
  }
}

function repeatsIn(sorted: Float64Array): Float64Array {
  let repeated = 0;
  for (let index = 1; index < sorted.length; index++) {
    const hash = sorted[index] as number;
    // Writing at `repeated` never overtakes `index`, so the array can hold its own result.
    if (hash === sorted[index - 1] && (repeated === 0 || hash !== sorted[repeated - 1])) sorted[repeated++] = hash;
  }
  return sorted.slice(0, repeated);
}

/** Finds out by binary search whether `sorted` holds the hash. */
export function isAmong(sorted: Float64Array, hash: number): boolean {
  let low = 0;
  let high = sorted.length - 1;
  if (high < 0 || hash < (sorted[low] as number) || hash > (sorted[high] as number)) return false;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((sorted[middle] as number) < hash) low = middle + 1;
    else high = middle;
  }
  return sorted[low] === hash;
}
