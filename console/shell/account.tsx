import { useMutation } from "@tanstack/react-query";
import { Button } from "@trussworks/react-uswds";
import { type ReactNode, useEffect, useState } from "react";
import { useLocation, useSearchParams } from "wouter";
import { CONSOLE_PATH, type ConsoleSession, type LoginError } from "../../lib/contract/console.ts";
import { actAs, queries, SESSION_QUERY, signInAddress, signOut, staySignedIn } from "../api/session.ts";
import { workspace } from "../check/workspace.ts";
import { Confirm } from "../parts/confirm.tsx";
import { AIP_INPUT, Field } from "../parts/fields.tsx";
import { Failure, Note } from "../parts/page.tsx";
import { useStore } from "../parts/store.ts";

const WARNING_MS = 2 * 60_000;
const LOGIN_ERRORS: Readonly<Record<LoginError, string>> = {
  expired: "Signing in took too long. Please try again.",
  denied: "Your identity provider did not let you sign in.",
  failed: "Signing in failed. Try again, and tell an operator if it fails again.",
};

/** Signing in leaves the page. While a file is open here, it therefore happens in another tab. */
export function SignIn({ className }: { readonly className?: string }): ReactNode {
  useLocation();
  const hasWork = useStore(workspace).file !== undefined;
  return hasWork ? (
    <a className={className} href={signInAddress(CONSOLE_PATH)} target="_blank" rel="noopener">
      Sign in, in a new tab
    </a>
  ) : (
    <a className={className} href={signInAddress()}>
      Sign in
    </a>
  );
}

export function Account({ session }: { readonly session: ConsoleSession }): ReactNode {
  const leaving = useMutation({ mutationFn: signOut });
  const role = session.role === "aip" ? `AIP ${session.aip}` : session.role && "Operator";
  if (session.login === "none") {
    return (
      <>
        <span>{role}</span>
        <Confirm
          button="Switch role"
          look="link"
          title="Switch role"
          confirm="Switch"
          onConfirm={(values) => actAs(values("aip").toUpperCase())}
        >
          <p>This Winnow runs on your own machine with no login, so you may see it as anyone would.</p>
          <Field label="AIP Code" name="aip" hint="Leave it empty to be an operator." {...AIP_INPUT} />
        </Confirm>
      </>
    );
  }
  if (!session.signedIn) return <SignIn />;
  return (
    <>
      <span>{[session.name, role].filter(Boolean).join(" · ")}</span>
      <Button type="button" unstyled onClick={() => leaving.mutate()}>
        Sign out
      </Button>
      {leaving.error && <span role="alert">You are still signed in. {leaving.error.message}</span>}
    </>
  );
}

/** Says that the session is about to end, or has ended, or gives no access. */
export function SessionNotes({ session }: { readonly session: ConsoleSession }): ReactNode {
  const { signedIn, role, expiresAt } = session;
  const loginError = useSearchParams()[0].get("loginError") ?? "";
  const [wasSignedIn, setWasSignedIn] = useState(signedIn);
  if (signedIn && !wasSignedIn) setWasSignedIn(true);
  const isEnding = useIsEnding(expiresAt);
  const staying = useMutation({ mutationFn: staySignedIn });
  return (
    <>
      {!signedIn && Object.hasOwn(LOGIN_ERRORS, loginError) && (
        <Note type="error">{LOGIN_ERRORS[loginError as LoginError]}</Note>
      )}
      {wasSignedIn && !signedIn && (
        <Note type="warning">
          Your session has ended. Any file that you are mending is still here. <SignIn />
        </Note>
      )}
      {signedIn && !role && (
        <Note type="warning">You have signed in, but have no role yet. Ask an operator to give you one.</Note>
      )}
      {isEnding && (
        <div className="ending">
          <Note type="warning">
            Your session ends within two minutes.{" "}
            <Button type="button" unstyled onClick={() => staying.mutate()}>
              Stay signed in
            </Button>
          </Note>
          <Failure error={staying.error} />
        </div>
      )}
    </>
  );
}

/** Activity puts the end off without telling the page, so the service is asked before each warning, and at the end. */
function useIsEnding(expiresAt: string | undefined): boolean {
  const [warnedOf, setWarnedOf] = useState<string>();
  useEffect(() => {
    if (expiresAt === undefined) return;
    const left = Date.parse(expiresAt) - Date.now();
    const ask = (): Promise<void> => queries.invalidateQueries(SESSION_QUERY);
    const timers = [
      setTimeout(() => ask().then(() => setWarnedOf(expiresAt)), left - WARNING_MS),
      setTimeout(ask, left + 1000),
    ];
    return () => timers.forEach(clearTimeout);
  }, [expiresAt]);
  return expiresAt !== undefined && warnedOf === expiresAt;
}
