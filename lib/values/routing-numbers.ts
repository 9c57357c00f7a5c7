const WEIGHTS = [3, 7, 1, 3, 7, 1, 3, 7];
const PREFIXED = /^(?:0\d|1[0-2]|2[1-9]|3[0-2]|6[1-9]|7[0-2]|80)\d{7}$/;

/** A routing number has nine digits, and starts with 00 to 12, 21 to 32, 61 to 72, or 80. */
export function hasRoutingPrefix(routingNumber: string): boolean {
  return PREFIXED.test(routingNumber);
}

/** Returns the ninth digit that a routing number's first eight call for. */
export function routingCheckDigit(digits: string): string {
  const sum = WEIGHTS.reduce((total, weight, at) => total + weight * Number(digits.charAt(at)), 0);
  return `${(10 - (sum % 10)) % 10}`;
}

export function hasRoutingCheckDigit(routingNumber: string): boolean {
  return /^\d{9}$/.test(routingNumber) && routingNumber.endsWith(routingCheckDigit(routingNumber));
}
