import type { ReactNode } from "react";
import { Link } from "wouter";
import { useSession } from "../api/session.ts";
import { Overview } from "../filer/overview.tsx";
import { Page } from "../parts/page.tsx";
import { SignIn } from "./account.tsx";

export function HomePage(): ReactNode {
  const session = useSession();
  if (session?.role) return <Overview session={session} />;
  return (
    <Page
      title="Know what will be rejected before you file"
      lead="Winnow checks crop insurance batches against the government's published record layouts and rules, and keeps a ledger of what it accepted."
    >
      <div className="card">
        <h2>Check a file</h2>
        <p>You need no account. The file is checked in your browser, and is sent nowhere.</p>
        <Link className="usa-button" href="/check">
          Check a file
        </Link>
      </div>
      {session?.signedIn === false && (
        <div className="card">
          <h2>File and follow your batches</h2>
          <p>Submit a batch, see what stands accepted, and mend what does not.</p>
          <SignIn className="usa-button usa-button--outline" />
        </div>
      )}
    </Page>
  );
}
