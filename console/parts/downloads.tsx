import { useMutation } from "@tanstack/react-query";
import { Button } from "@trussworks/react-uswds";
import type { ReactNode } from "react";
import { Failure } from "./page.tsx";

const PURPOSES: Readonly<Record<string, string>> = {
  "report.html": "The verdict and the findings, as one page to keep or mail",
  "findings.csv": "Every finding, for a spreadsheet",
  "summary.json": "The verdict and the totals, for a program",
  "accepted.txt": "The accepted records",
  "rejected.txt": "The rejected records",
  "resend.txt": "The rejected records with those that they need, to mend and send again",
  "unknown.txt": "Lines that are no known record",
  "exceptions.txt": "A P99Z record for each finding",
  "counts.txt": "An I90A record for each record type",
  "removals.csv": "The earlier records that this batch replaced or removed",
  "changes.csv": "Every record whose verdict changed",
};

interface DownloadsProps {
  readonly names: readonly string[];
  /** A link to the service lasts 15 minutes, so this asks for one at the click. */
  readonly onDownload: (name: string) => Promise<void> | void;
}

export function Downloads({ names, onDownload }: DownloadsProps): ReactNode {
  const download = useMutation({ mutationFn: async (name: string) => onDownload(name) });
  return (
    <>
      <ul className="downloads">
        {names.map((name) => (
          <li key={name}>
            <Button type="button" unstyled aria-label={`Download ${name}`} onClick={() => download.mutate(name)}>
              {name}
            </Button>
            <span className="soft">{PURPOSES[name]}</span>
          </li>
        ))}
      </ul>
      <Failure error={download.error} />
    </>
  );
}
