/** Leaves the results as the first release did, which kept no books. Returns the text of each object that it took. */
export function loseBooks({ s3 }) {
  const lost = [...s3.objects].filter(([name]) => /^data\/results\/.*\/(books\.json|outstanding\.jsonl)$/.test(name));
  for (const [name] of lost) s3.objects.delete(name);
  return new Map(lost.map(([name, { bytes }]) => [name, bytes.toString()]));
}
