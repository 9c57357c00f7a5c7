import type { BatchStatus } from "../lib/reports/summary.ts";

export const EXIT = { accepted: 0, findings: 1, refused: 2, fault: 3 } as const;

export function exitStatusOf(status: BatchStatus): number {
  if (status === "accepted") return EXIT.accepted;
  return status === "refused" ? EXIT.refused : EXIT.findings;
}
