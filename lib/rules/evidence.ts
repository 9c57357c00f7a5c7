/** Evidence holds what a check saw. Any text here may reach a report, so sensitive values are masked before they get here. */
export interface Evidence {
  /** This follows the rule's message. It gives the likely cause, the sums, or the other record's line. */
  readonly detail?: string;
  readonly received?: string;
  readonly expected?: string;
  readonly difference?: string;
  /** This is the line of the record whose rejection caused this one. */
  readonly causeLine?: number;
  readonly working?: Working;
}

/** The working shows the figures behind a finding, so that a person can check them. */
export type Working =
  | { readonly kind: "balance"; readonly left: BalanceSide; readonly right: BalanceSide }
  | { readonly kind: "table"; readonly columns: readonly string[]; readonly rows: readonly (readonly string[])[] };

export interface BalanceSide {
  readonly title: string;
  readonly total: string;
  readonly items: readonly { readonly label: string; readonly amount: string; readonly line?: number }[];
  /** This many items count in the total but are not listed. */
  readonly omitted?: number;
}
