// These run for most fields of a batch. A regular expression or `Number` would cost several times as much.

const ZERO = 0x30;
const NINE = 0x39;

/** Where the run of ASCII digits from `start` ends. */
export function endOfDigits(text: string, start: number): number {
  let index = start;
  for (; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code < ZERO || code > NINE) break;
  }
  return index;
}

export function allDigits(text: string): boolean {
  return endOfDigits(text, 0) === text.length;
}

/** Of a text that is `allDigits`. */
export function wholeNumber(text: string): number {
  let value = 0;
  for (let index = 0; index < text.length; index++) value = value * 10 + text.charCodeAt(index) - ZERO;
  return value;
}
