import { useQuery } from "@tanstack/react-query";
import { Button } from "@trussworks/react-uswds";
import { Component, type ReactNode, useEffect, useRef, useState } from "react";
import { Link, Route, Switch, useLocation } from "wouter";
import { indexBy } from "../../lib/collections/index-by.ts";
import type { ConsoleSession } from "../../lib/contract/console.ts";
import { queries, SESSION_QUERY } from "../api/session.ts";
import { Loaded, Note, Page } from "../parts/page.tsx";
import { Account, SessionNotes, SignIn } from "./account.tsx";
import { SCREENS, type Screen } from "./screens.tsx";

function mayOpen({ access }: Screen, session: ConsoleSession | undefined): boolean {
  return access === "anyone" || session?.role === "operator" || session?.role === access;
}

export function Layout(): ReactNode {
  const sessionQuery = useQuery(SESSION_QUERY);
  const session = sessionQuery.data;
  const [path] = useLocation();
  const [isMenuOpen, setMenuOpen] = useState(false);
  const main = useRef<HTMLElement>(null);
  const shownPath = useRef(path);

  // A new screen starts at its top, for the eye and for a screen reader.
  useEffect(() => {
    if (shownPath.current === path) return;
    shownPath.current = path;
    setMenuOpen(false);
    main.current?.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, [path]);

  // What was read for one person is never shown to the next.
  const person = session?.role && `${session.name} ${session.role} ${session.aip}`;
  useEffect(() => {
    if (person) return () => void queries.resetQueries({ predicate: ({ queryKey }) => queryKey[0] !== "session" });
  }, [person]);

  return (
    <>
      <header className="top">
        <a className="usa-skipnav" href="#main">
          Skip to main content
        </a>
        <Link className="brand" href="/">
          Winnow
        </Link>
        <span className="motto">Crop insurance batch acceptance. Independent of USDA.</span>
        <div className="who">
          {session && <Account session={session} />}
          <Button
            type="button"
            unstyled
            className="menu"
            aria-expanded={isMenuOpen}
            onClick={() => setMenuOpen(!isMenuOpen)}
          >
            Menu
          </Button>
        </div>
      </header>
      <div className="frame">
        <nav aria-label="Screens" className={isMenuOpen ? "open" : undefined}>
          <Menu path={path} screens={SCREENS.filter((screen) => mayOpen(screen, session))} />
        </nav>
        <main id="main" ref={main} tabIndex={-1}>
          {session && <SessionNotes session={session} />}
          <Boundary key={path}>
            <Switch>
              {SCREENS.map((screen) => (
                <Route key={screen.path} path={screen.path}>
                  {mayOpen(screen, session) ? (
                    <screen.page />
                  ) : (
                    <Loaded query={sessionQuery}>{(known) => <Closed session={known} />}</Loaded>
                  )}
                </Route>
              ))}
              <Route>
                <Page title="There is no such page" lead="Choose one from the menu." />
              </Route>
            </Switch>
          </Boundary>
        </main>
      </div>
    </>
  );
}

function Menu({ path, screens }: { readonly path: string; readonly screens: readonly Screen[] }): ReactNode {
  const listed = screens.flatMap(({ path, menu }) => (menu ? [{ href: path, group: menu[0], words: menu[1] }] : []));
  return [...indexBy(listed, ({ group }) => group)].map(([group, links]) => (
    <div key={group}>
      {group && <p>{group}</p>}
      <ul>
        {links.map(({ href, words }) => (
          <li key={href}>
            <Link href={href} aria-current={path === href || path.startsWith(`${href}/`) ? "page" : undefined}>
              {words}
            </Link>
          </li>
        ))}
      </ul>
    </div>
  ));
}

function Closed({ session }: { readonly session: ConsoleSession }): ReactNode {
  if (session.role) return <Page title="This page is for operators" lead="Choose another from the menu." />;
  if (session.signedIn) return <Page title="This page needs a role" />;
  return (
    <Page title="Sign in to see this page">
      <SignIn className="usa-button" />
    </Page>
  );
}

/** A fault in one screen leaves the menu working, and any mending in progress as it is. */
class Boundary extends Component<{ readonly children: ReactNode }, { readonly error?: Error }> {
  override state: { readonly error?: Error } = {};

  static getDerivedStateFromError(error: Error): { readonly error: Error } {
    return { error };
  }

  override render(): ReactNode {
    if (this.state.error === undefined) return this.props.children;
    return (
      <Page title="This page could not be shown">
        <Note type="error">The fault is Winnow's, and nothing was changed by it: {this.state.error.message}</Note>
      </Page>
    );
  }
}
