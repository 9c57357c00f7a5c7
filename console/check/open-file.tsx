import { type ReactNode, useState } from "react";
import { useLocation } from "wouter";
import { Dialog } from "../parts/confirm.tsx";
import { type CheckOptions, hasUnsavedMending, openFile, workspace } from "./workspace.ts";

type Lane = Pick<CheckOptions, "aip" | "year">;

/** Gives a function that checks a file, and the question that it first asks if that would lose any mending. */
export function useOpenFile(): [open: (file: File, lane?: Lane) => void, question: ReactNode] {
  const [, navigate] = useLocation();
  const [waiting, setWaiting] = useState<{ file: File; lane: Lane | undefined }>();
  const open = (file: File, lane: Lane | undefined): undefined => {
    void openFile(file, lane);
    navigate("/check");
  };
  const question = waiting && (
    <Dialog
      title="Discard your mending?"
      confirm="Discard it"
      dangerous
      onConfirm={() => open(waiting.file, waiting.lane)}
      onClose={() => setWaiting(undefined)}
    >
      <p>
        You have mended {workspace.state.file?.name}, and have neither downloaded nor submitted it. Opening{" "}
        {waiting.file.name} discards that work.
      </p>
    </Dialog>
  );
  return [
    (file, lane) => (hasUnsavedMending(workspace.state) ? setWaiting({ file, lane }) : open(file, lane)),
    question,
  ];
}
