export function awsError(name, message = name) {
  return Object.assign(new Error(message), { name });
}

/** A fault that passes, which the SDK tries again. */
export function passingError(name, httpStatusCode, message = name) {
  return Object.assign(awsError(name, message), { sdkRetries: true, $metadata: { httpStatusCode } });
}

export function connectionReset(message = "socket hang up") {
  return Object.assign(new Error(message), { sdkRetries: true, code: "ECONNRESET" });
}

/** A request that AWS would refuse however often it was tried. It fails the seed, even if the code swallows it. */
export class BrokenLimit extends Error {
  name = "BrokenLimit";
}

export function limit(holds, sentence) {
  if (!holds) throw new BrokenLimit(sentence);
}
