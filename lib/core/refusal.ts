/**
 * The user's input cannot be used at all: a file that is no batch, a damaged table, a request that makes no sense.
 * The message names the cause and the remedy. The command exits 2; the pipeline finishes the batch as `refused`.
 */
export class Refusal extends Error {
  override readonly name = "Refusal";
  /** A short, stable name for programs, such as `empty-file`. */
  readonly code: string;

  constructor(code: string, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}
