/** What a check saw. Every text here may reach a report, so sensitive values are masked before they get here. */
export interface Evidence {
  /** This follows the rule's message. It gives the likely cause, the sums, or the other record's line. */
  readonly detail?: string;
  readonly received?: string;
  readonly expected?: string;
  readonly difference?: string;
  /** The line of the record whose rejection caused this one. */
  readonly causeLine?: number;
  readonly working?: Working;
}

/** The figures behind a finding, for a person to check. */
export type Working =
  | { readonly kind: "balance"; readonly left: BalanceSide; readonly right: BalanceSide }
  | { readonly kind: "table"; readonly columns: readonly string[]; readonly rows: readonly (readonly string[])[] };

export interface BalanceSide {
  readonly title: string;
  readonly total: string;
  readonly items: readonly { readonly label: string; readonly amount: string; readonly line?: number }[];
  /** How many more items count in the total than are listed. */
  readonly omitted?: number;
}
