import { discardDrafts } from "../lib/storage/output-folder.ts";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

type LastStep = () => void | Promise<void>;

const steps = new Set<LastStep>();

/**
 * Until the returned function is called, a signal runs `step`, removes any half-written output, and then ends the process
 * as it would have. A second signal does not wait.
 */
export function onInterrupt(step: LastStep = () => {}): () => void {
  if (steps.size === 0) listen("on");
  steps.add(step);
  return () => {
    if (steps.delete(step) && steps.size === 0) listen("off");
  };
}

function listen(change: "on" | "off"): void {
  for (const signal of SIGNALS) process[change](signal, interrupt);
  process[change]("exit", discardDrafts);
}

async function interrupt(signal: NodeJS.Signals): Promise<void> {
  listen("off");
  try {
    await Promise.all([...steps].map((step) => step()));
    discardDrafts();
  } finally {
    process.kill(process.pid, signal);
  }
}
