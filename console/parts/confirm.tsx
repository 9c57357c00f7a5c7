import { Button } from "@trussworks/react-uswds";
import { type ReactNode, useEffect, useId, useRef, useState } from "react";
import { useChange } from "../api/call.ts";
import { type FormValues, valuesOf } from "./fields.tsx";
import { Busy, Failure } from "./page.tsx";

interface DialogProps {
  readonly title: string;
  /** The words on the button that goes ahead. */
  readonly confirm: string;
  readonly dangerous?: boolean;
  /** It gets the values of any fields among the children. The dialog stays open if it throws. */
  readonly onConfirm: (values: FormValues) => Promise<unknown> | undefined;
  /** They say what will happen. */
  readonly children: ReactNode;
}

/** Asks before a change. The browser's own dialog holds the focus, and gives it back. */
export function Dialog(props: DialogProps & { readonly onClose: () => void }): ReactNode {
  const { title, confirm, dangerous, onConfirm, onClose, children } = props;
  const dialog = useRef<HTMLDialogElement>(null);
  const id = useId();
  const change = useChange(async (values: FormValues) => onConfirm(values));
  const close = (): void => dialog.current?.close();
  useEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog
      ref={dialog}
      aria-labelledby={id}
      onClose={onClose}
      onCancel={(event) => change.isPending && event.preventDefault()}
    >
      <form
        onSubmit={(event) => {
          event.preventDefault();
          if (!change.isPending) change.mutate(valuesOf(event.currentTarget), { onSuccess: close });
        }}
      >
        <h2 id={id}>{title}</h2>
        {children}
        <Failure error={change.error} />
        {change.isPending && <Busy doing="Working" />}
        <div className="actions">
          <Button type="button" outline aria-disabled={change.isPending} onClick={() => change.isPending || close()}>
            Cancel
          </Button>
          <Button type="submit" secondary={dangerous} aria-disabled={change.isPending}>
            {confirm}
          </Button>
        </div>
      </form>
    </dialog>
  );
}

interface ConfirmProps extends DialogProps {
  readonly button: string;
  /** It tells this button from the same one in other rows, for a screen reader. */
  readonly subject?: string;
  readonly look?: "solid" | "outline" | "link";
}

/** A button that shows the effect of a change, and asks before it makes it. */
export function Confirm({ button, subject, look = "outline", ...dialog }: ConfirmProps): ReactNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <Button
        type="button"
        outline={look === "outline"}
        unstyled={look === "link"}
        aria-label={subject && `${button} ${subject}`}
        aria-haspopup="dialog"
        onClick={() => setOpen(true)}
      >
        {button}
      </Button>
      {isOpen && <Dialog {...dialog} onClose={() => setOpen(false)} />}
    </>
  );
}
