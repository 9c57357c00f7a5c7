/** A field's name in an expression: "AIP Loss Total Key" is `aipLossTotalKey`. */
export function expressionName(fieldName: string): string {
  const words = fieldName.toLowerCase().match(/[a-z0-9]+/g) ?? [];
  const joined = words.map((word, index) => (index === 0 ? word : word[0]?.toUpperCase() + word.slice(1))).join("");
  return /^[a-z]/.test(joined) ? joined : `_${joined}`;
}
