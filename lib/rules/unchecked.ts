/** A rule returns this when it could not run. The batch then reports the rule as not checked, never as passed. */
export class Unchecked {
  readonly reason: string;

  constructor(reason: string) {
    this.reason = reason;
  }
}
