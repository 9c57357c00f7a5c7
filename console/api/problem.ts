/** Something went wrong, and `message` says so in words for the user. */
export class Problem extends Error {
  override readonly name = "Problem";
  readonly code: string;

  constructor(code: string, message: string) {
    super(message);
    this.code = code;
  }
}

export const OFFLINE = "offline";
export const SIGNED_OUT = "signed-out";

export const hasCode = (error: unknown, code: string): boolean => error instanceof Problem && error.code === code;

export function offline(): Problem {
  return new Problem(OFFLINE, "Winnow cannot be reached. Check your connection, and try again.");
}
