import { setTimeout as sleep } from "node:timers/promises";
import type { BatchAddress } from "../../../lib/contract/resources.ts";
import { batchName } from "./output.ts";
import type { ServiceOptions } from "./service-command.ts";

/** An interrupted command waits this long for an upload's batch number, which comes within moments as a rule. */
const NUMBER_WAIT_MS = 4000;

/** This tracks how far a file has got, so that a user who is left without results knows whether to send it again. */
export class Submission {
  /** `arriving` lasts from the last byte until the service says that it has the file. */
  upload: "incomplete" | "arriving" | "arrived" = "incomplete";
  batch: BatchAddress | undefined;
  private readonly options: ServiceOptions;

  constructor(options: ServiceOptions) {
    this.options = options;
  }

  async awaitNumber(): Promise<void> {
    const deadline = Date.now() + NUMBER_WAIT_MS;
    while (this.upload !== "incomplete" && this.batch === undefined && Date.now() < deadline) await sleep(25);
  }

  advice(): string {
    if (this.batch !== undefined) {
      const name = batchName(this.batch);
      return `The file was received as batch ${name}, so do not send it again. To fetch its results: ${this.command(`results ${name}`)}`;
    }
    if (this.upload === "incomplete") return "The file was not received, and no batch was made.";
    const state = this.upload === "arrived" ? "was received, so do not send it again" : "may have been received";
    const resume = this.options.state === undefined ? "" : `${this.command("replay --all", false)} takes it in. `;
    return `The file ${state}. It has no batch number yet. ${resume}Look for it with ${this.command("batches")}, and fetch its results with winnow results.`;
  }

  private command(words: string, asSender = true): string {
    const { state, endpoint, as } = this.options;
    const flags = Object.entries({ state, endpoint, as: asSender ? as : undefined }).flatMap(([flag, value]) =>
      value === undefined ? [] : [`--${flag} ${quoted(value)}`],
    );
    return ["winnow", words, ...flags].join(" ");
  }
}

function quoted(word: string): string {
  return /^[\w./:@-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
