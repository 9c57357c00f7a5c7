import { BACKGROUND_HEADER, type ConsoleSession, SESSION_PATH } from "../../contract/console.ts";
import { Refusal } from "../../core/refusal.ts";
import { type Caller, identifyCaller } from "../http/caller.ts";
import type { HttpEvent } from "../http/messages.ts";
import { readCookie, SESSION_COOKIE } from "../login/cookies.ts";
import { endOf, findSession, markActive, signedOut } from "../login/sessions.ts";
import type { LoginSettings } from "../login/settings.ts";
import { personOf } from "../people/people.ts";

/** A visitor is whoever is using the console. `caller` is set only if that person has a role. */
export interface Visitor {
  readonly session: ConsoleSession;
  readonly caller?: Caller;
}

export function identifyVisitor(event: HttpEvent, settings: LoginSettings | undefined): Promise<Visitor> | Visitor {
  return settings === undefined ? withoutLogin(event) : bySession(event, settings);
}

export function requireRole({ session, caller }: Visitor): Caller {
  if (caller !== undefined) return caller;
  if (!session.signedIn) throw signedOut();
  throw new Refusal("forbidden", "You have signed in, but you have no role. Ask an operator to give you one.");
}

/** Only the local gateway names a caller on the console's routes. On AWS this would refuse everyone. */
function withoutLogin({ requestContext }: HttpEvent): Visitor {
  const caller = identifyCaller(requestContext.authorizer?.iam?.userArn);
  const { arn, aip } = caller;
  const name = arn.slice(arn.lastIndexOf("/") + 1);
  return {
    caller,
    session: { signedIn: true, login: "none", name, role: aip === undefined ? "operator" : "aip", aip },
  };
}

async function bySession(event: HttpEvent, settings: LoginSettings): Promise<Visitor> {
  const found = await findSession(readCookie(event, SESSION_COOKIE), settings);
  if (found === undefined) return { session: { signedIn: false, login: "oidc" } };
  const { account } = found;
  const [person, active] = await Promise.all([personOf(account), isActivity(event) ? markActive(found) : found]);
  const session: ConsoleSession = {
    signedIn: true,
    login: "oidc",
    name: person?.email ?? account.email ?? account.subject,
    role: person?.role,
    aip: person?.aip,
    expiresAt: endOf(active, settings).toISOString(),
  };
  // A caller with no AIP is an operator, so nothing but that role may give one.
  const hasRole = person !== undefined && (person.role === "operator" || person.aip !== undefined);
  return hasRole ? { session, caller: { arn: person.email, aip: person.aip } } : { session };
}

function isActivity({ rawPath, headers, requestContext }: HttpEvent): boolean {
  const onlyAsks = rawPath === SESSION_PATH && requestContext.http.method === "GET";
  return !onlyAsks && headers?.[BACKGROUND_HEADER] === undefined;
}
