import type { ReactNode } from "react";
import { Section, Sentences } from "../parts/page.tsx";

/** By format, the questions that only the ledger can answer. */
const QUESTIONS: Readonly<Record<string, readonly string[]>> = {
  pass: [
    "Whether a premium record, a policy or a debt that this file names, and does not hold, was accepted earlier. Such a record is rejected here, and may pass.",
    "Whether a Pre Payment Flag, a refund, a disbursement or an MC group agrees with what stands accepted. Such a record may pass here, and be rejected.",
    "Which earlier records and dollars this file would replace or remove.",
  ],
  das: [
    "Whether a reversal, a refund or a loss credit agrees with what stands accepted for its policy.",
    "Which earlier records this file would replace.",
  ],
  edas: ["Whether a section that this file adds, changes or deletes was accepted earlier."],
  srf: ["Whether a batch or a payment of this file was reported earlier."],
  trs: ["Whether a voucher or a transaction of this file repeats or updates an earlier one."],
};

export function NeedsHistory({ format }: { readonly format: string | null }): ReactNode {
  const questions = QUESTIONS[format ?? ""];
  return (
    questions && (
      <Section
        title="What needs earlier batches"
        lead="A check cannot tell these things. Try the file against the ledger to learn them."
      >
        <Sentences sentences={questions} />
      </Section>
    )
  );
}
