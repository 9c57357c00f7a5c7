/** The scopes of PASS rules, in the order in which they run. `Scopes` in rule.ts says what each may look at. */
export const SCOPES = ["record", "key", "policy", "total", "parent", "claim", "fall", "aftermath", "named"] as const;

export type Scope = (typeof SCOPES)[number];
