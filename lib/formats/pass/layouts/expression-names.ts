/** Returns a field's name in an expression. For example, "AIP Loss Total Key" becomes `aipLossTotalKey`. */
export function expressionName(fieldName: string): string {
  const words = fieldName.toLowerCase().match(/[a-z0-9]+/g) ?? [];
  const joined = words.map((word, index) => (index === 0 ? word : word[0]?.toUpperCase() + word.slice(1))).join("");
  return /^[a-z]/.test(joined) ? joined : `_${joined}`;
}
