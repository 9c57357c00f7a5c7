/** The scopes of PASS rules run in this order. `Scopes` in rule.ts says what each may read. */
export const SCOPES = ["record", "key", "policy", "total", "parent", "claim", "fall", "aftermath", "named"] as const;

export type Scope = (typeof SCOPES)[number];
