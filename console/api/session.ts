import { QueryClient, useQuery } from "@tanstack/react-query";
import { ACT_AS_HEADER } from "../../lib/client/act-as.ts";
import {
  BACKGROUND_HEADER,
  CONSOLE_HEADER,
  type ConsoleSession,
  LOGIN_PATH,
  LOGOUT_PATH,
  SESSION_PATH,
  type SignedOut,
} from "../../lib/contract/console.ts";
import { hasCode, OFFLINE, offline } from "./problem.ts";

const ROLE_KEY = "winnow-as";
/** A request that comes later than this after the user's last key or click does not keep the session alive. */
const ACTIVE_MS = 10_000;

export const queries = new QueryClient({
  defaultOptions: {
    // A service on this machine answers even when the browser thinks that it is offline.
    queries: { networkMode: "always", retry: (failures, error) => failures < 1 && hasCode(error, OFFLINE) },
    mutations: { networkMode: "always" },
  },
});

let activeAt = Date.now();
for (const event of ["keydown", "pointerdown"])
  addEventListener(event, () => {
    activeAt = Date.now();
  });

export async function send(method: string, address: string, body?: object): Promise<Response> {
  const actingAs = sessionStorage.getItem(ROLE_KEY);
  const headers = {
    [CONSOLE_HEADER]: "1",
    ...(method === "GET" && Date.now() - activeAt > ACTIVE_MS && { [BACKGROUND_HEADER]: "1" }),
    ...(actingAs && { [ACT_AS_HEADER]: actingAs }),
    ...(body && { "content-type": "application/json" }),
  };
  try {
    return await fetch(address, { method, headers, body: body && JSON.stringify(body) });
  } catch {
    throw offline();
  }
}

/** A tab that opens tells the others, since the user may have signed in there for their sake. */
const otherTabs = new BroadcastChannel("winnow-session");
otherTabs.addEventListener("message", () => void queries.invalidateQueries(SESSION_QUERY));
otherTabs.postMessage("opened");

export const SESSION_QUERY = {
  queryKey: ["session"],
  async queryFn(): Promise<ConsoleSession> {
    const response = await send("GET", SESSION_PATH);
    if (!response.ok) throw offline();
    return response.json();
  },
};

/** It is undefined until the service has answered. It is asked for again whenever the user returns to the tab. */
export function useSession(): ConsoleSession | undefined {
  return useQuery({ ...SESSION_QUERY, refetchOnMount: false, retryOnMount: false }).data;
}

export async function staySignedIn(): Promise<void> {
  await send("POST", SESSION_PATH, {});
  await queries.invalidateQueries(SESSION_QUERY);
}

/** Where there is no login, this makes the console an AIP's, or with no code an operator's. */
export async function actAs(aip: string | undefined): Promise<void> {
  if (aip) sessionStorage.setItem(ROLE_KEY, aip);
  else sessionStorage.removeItem(ROLE_KEY);
  await queries.resetQueries();
}

export function signInAddress(returnTo = location.pathname + location.search): string {
  return `${LOGIN_PATH}?${new URLSearchParams({ returnTo })}`;
}

/** Leaving the page also forgets every file and reply that it holds. */
export async function signOut(): Promise<void> {
  const response = await send("POST", LOGOUT_PATH, {});
  if (response.status === 401) return location.reload();
  if (!response.ok) throw offline();
  location.assign(((await response.json()) as SignedOut).next);
}

/** Gives the session as it was last known, and waits only if it has never been. */
export function currentSession(): Promise<ConsoleSession | undefined> {
  return queries.ensureQueryData({ ...SESSION_QUERY, retry: false }).catch(() => undefined);
}
