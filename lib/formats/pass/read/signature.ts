// A signature is a record type's code as a small integer, by which a line's type is found without making a string.

const SPACE = 0x20;
const TILDE = 0x7e;
/** Four characters fill 28 bits. */
const FULL = 1 << 21;
/** This is the signature of every text that is not four or fewer printable ASCII characters. */
const NO_CODE = -1;

/** Returns the signature of a text after one character is appended. The signature of the empty text is 0. */
export function extendSignature(signature: number, character: number): number {
  if (signature < 0 || signature >= FULL || character <= SPACE || character > TILDE) return NO_CODE;
  return (signature << 7) | character;
}

export function signatureOf(text: string, start = 0, end = text.length): number {
  let signature = 0;
  for (let index = start; index < end; index++) signature = extendSignature(signature, text.charCodeAt(index));
  return signature;
}
