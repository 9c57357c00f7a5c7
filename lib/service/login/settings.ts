import * as z from "zod/mini";
import { Refusal } from "../../core/refusal.ts";
import { VARIABLES } from "../runtime/deployment.ts";
import { runtime } from "../runtime/runtime.ts";

const LOOPBACK = /^http:\/\/(?:127\.0\.0\.1|localhost)(?::\d+)?(?:\/|$)/;

const address = z
  .url("must be a URL")
  .check(z.refine((url) => url.startsWith("https://") || LOOPBACK.test(url), "must begin with https://"));

function between(least: number, most: number): z.ZodMiniNumber<number> {
  const message = `must be a whole number from ${least} to ${most}`;
  return z.int(message).check(z.gte(least, message), z.lte(most, message));
}

/** These settings describe the OpenID provider, and Winnow's registration with it. */
export const providerSettings = {
  issuer: address,
  clientId: z.string("must be given, as text").check(z.minLength(1)),
  /** These are further parameters of the authorization request, such as `acr_values`. */
  parameters: z.optional(z.record(z.string(), z.string())),
  /** Someone who signs out is sent here. The default is the provider's `end_session_endpoint`. */
  logoutUrl: z.optional(address),
};

export const sessionSettings = {
  idleMinutes: z._default(between(5, 24 * 60), 30),
  sessionHours: z._default(between(1, 24), 12),
};

const schema = z.strictObject({ ...providerSettings, ...sessionSettings });

export type LoginSettings = z.output<typeof schema>;

export function parseLoginSettings(text: string): LoginSettings {
  let fields: unknown;
  try {
    fields = JSON.parse(text);
  } catch (cause) {
    throw new Refusal("bad-setting", `${VARIABLES.login} is not JSON.`, { cause });
  }
  const parsed = schema.safeParse(fields);
  if (parsed.success) return parsed.data;
  throw new Refusal("bad-setting", `${VARIABLES.login} is wrong:\n${z.prettifyError(parsed.error)}`);
}

/** Returns the login's settings, or undefined where there is no login, as under plain `winnow serve`. */
export function loginSettings(): LoginSettings | undefined {
  const text = runtime().environment[VARIABLES.login];
  return text ? parseLoginSettings(text) : undefined;
}
