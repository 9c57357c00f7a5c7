/** What a person may do in the console: everything, or what the role of one AIP may do. */
export interface PersonRole {
  readonly role: "operator" | "aip";
  /** Given if, and only if, the role is `aip`. */
  readonly aip?: string | undefined;
}

export interface PersonRequest extends PersonRole {
  readonly email: string;
  /** The provider's own ID for the person. It is needed only if the provider does not verify addresses. */
  readonly subject?: string | undefined;
}

/** Someone who may use the console. From the first login on, only the account `subject` at `issuer` is this person. */
export interface Person extends PersonRequest {
  readonly issuer?: string;
  /** As the provider gave it at the first login. */
  readonly name?: string;
  readonly addedBy: string;
  readonly addedAt: string;
  readonly firstSignedInAt?: string;
}

export interface People {
  /** In the order of their addresses. */
  readonly people: readonly Person[];
}
