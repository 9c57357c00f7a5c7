import currencies from "currency-codes";
import { iso31661 } from "iso-3166/1.js";

/** Public code lists that the Treasury formats share. */

/** ISO 3166-1 alpha-2. */
export const COUNTRY_CODES: ReadonlySet<string> = new Set(iso31661.map(({ alpha2 }) => alpha2));

/** ISO 4217, the currencies in use. */
export const CURRENCY_CODES: ReadonlySet<string> = new Set(currencies.codes());

const STATES =
  "AL AK AZ AR CA CO CT DE FL GA HI ID IL IN IA KS KY LA ME MD MA MI MN MS MO " +
  "MT NE NV NH NJ NM NY NC ND OH OK OR PA RI SC SD TN TX UT VT VA WA WV WI WY";
const DISTRICT_AND_TERRITORIES = "DC AS GU MP PR VI";
const FREELY_ASSOCIATED_STATES = "FM MH PW";
const ARMED_FORCES = "AA AE AP";

/** The abbreviations that the Postal Service takes in the place of a state. */
export const USPS_STATES: ReadonlySet<string> = new Set(
  [STATES, DISTRICT_AND_TERRITORIES, FREELY_ASSOCIATED_STATES, ARMED_FORCES].join(" ").split(" "),
);

const RETURN_RANGES = [
  [1, 47],
  [50, 53],
  [61, 62],
  [67, 77],
  [80, 85],
  [90, 90],
] as const;

/** NACHA's return reasons: Table 15 of the TRS specification, and R62, R77, R85 and R90, which came later. */
export const NACHA_RETURN_CODES: ReadonlySet<string> = new Set(
  RETURN_RANGES.flatMap(([first, last]) =>
    Array.from({ length: last - first + 1 }, (_, step) => `R${`${first + step}`.padStart(2, "0")}`),
  ),
);
