// These run for most fields of a batch. A regular expression or `Number` would cost several times as much.

const ZERO = 0x30;
const NINE = 0x39;

/** Returns where the run of ASCII digits that begins at `start` ends. */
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

/** Returns the value of a text that passes `allDigits`. */
export function wholeNumber(text: string): number {
  let value = 0;
  for (let index = 0; index < text.length; index++) value = value * 10 + text.charCodeAt(index) - ZERO;
  return value;
}
