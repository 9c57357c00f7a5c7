import { createHash, randomBytes } from "node:crypto";
import pMap from "p-map";
import { Refusal } from "../../core/refusal.ts";
import type { Key } from "../../ledger/table.ts";
import { table } from "../aws/table.ts";
import type { Account } from "../people/people.ts";
import { now } from "../runtime/runtime.ts";
import type { LoginSettings } from "./settings.ts";

const SESSIONS = "sessions";
const MINUTE_MS = 60_000;
/** Each login deletes up to this many ended sessions. A login makes only one session, so they cannot pile up. */
const CLEARED_AT_ONCE = 50;

/** A session says who signed in. It holds no role, so a change of role applies to the next request. */
export interface Session {
  /** This is the hash of the ID in the cookie, so that whoever reads the table cannot use the session. */
  readonly hash: string;
  readonly account: Account;
  readonly startedAt: number;
  readonly activeAt: number;
}

function hashOf(id: string): string {
  return createHash("sha256").update(id).digest("hex");
}

function keyOf(hash: string): Key {
  return { pk: SESSIONS, sk: hash };
}

export function endOf({ startedAt, activeAt }: Session, { idleMinutes, sessionHours }: LoginSettings): Date {
  return new Date(Math.min(activeAt + idleMinutes * MINUTE_MS, startedAt + sessionHours * 60 * MINUTE_MS));
}

export function signedOut(): Refusal {
  return new Refusal("signed-out", "You are not signed in, or your session has ended. Sign in again.");
}

/** Returns the new session's ID. */
export async function startSession(account: Account, settings: LoginSettings): Promise<string> {
  const ended = (await table().list<Session>(SESSIONS)).filter((session) => endOf(session, settings) <= now());
  await pMap(ended.slice(0, CLEARED_AT_ONCE), ({ hash }) => table().remove(keyOf(hash)), { concurrency: 8 });

  const id = randomBytes(32).toString("base64url");
  const hash = hashOf(id);
  const startedAt = now().getTime();
  await table().create<Session>(keyOf(hash), { hash, account, startedAt, activeAt: startedAt });
  return id;
}

/** Returns the session, or undefined if it is unknown, has ended, or came from a provider other than the configured one. */
export async function findSession(id: string | undefined, settings: LoginSettings): Promise<Session | undefined> {
  const session = id === undefined ? undefined : await table().get<Session>(keyOf(hashOf(id)));
  if (session === undefined || endOf(session, settings) <= now()) return undefined;
  return new URL(session.account.issuer).href === new URL(settings.issuer).href ? session : undefined;
}

/** Puts off a session's idle end. It writes at most once a minute, since a page makes many requests at once. */
export async function markActive(session: Session): Promise<Session> {
  const activeAt = now().getTime();
  const isFresh = (each: Session): boolean => activeAt - each.activeAt < MINUTE_MS;
  if (isFresh(session)) return session;
  return table().change<Session>(keyOf(session.hash), (stored) => {
    if (stored === undefined) throw signedOut();
    return isFresh(stored) ? stored : { ...stored, activeAt };
  });
}

export async function endSession(id: string | undefined): Promise<void> {
  if (id !== undefined) await table().remove(keyOf(hashOf(id)));
}
