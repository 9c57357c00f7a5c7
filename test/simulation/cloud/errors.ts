export function awsError(name, message = name) {
  return Object.assign(new Error(message), { name });
}

/** A request that AWS would refuse however often it was tried. It fails the seed, even if the code swallows it. */
export class BrokenLimit extends Error {
  name = "BrokenLimit";
}

export function limit(holds, sentence) {
  if (!holds) throw new BrokenLimit(sentence);
}
