import * as z from "zod/mini";
import type { SrfSettings } from "../../contract/exports.ts";
import { hasRoutingCheckDigit, hasRoutingPrefix } from "../../values/routing-numbers.ts";

const shaped = (pattern: RegExp, words: string): z.ZodMiniString<string> =>
  z.string(`expected ${words}, in quotes`).check(z.regex(pattern, `expected ${words}`));
const digits = (count: number): z.ZodMiniString<string> => shaped(RegExp(`^\\d{${count}}$`), `${count} digits`);
const text = (most: number): z.ZodMiniString<string> =>
  shaped(RegExp(`^[!-~][ -~]{0,${most - 1}}$`), `1 to ${most} printable ASCII characters`);

const routingNumber = z
  .string("expected a routing number, in quotes")
  .check(
    z.refine(
      (value) => hasRoutingPrefix(value) && hasRoutingCheckDigit(value),
      "expected a routing number of 9 digits, with a valid prefix and check digit",
    ),
  );

const CROP_INSURANCE_FUND = {
  agencyIdentifier: "012",
  availabilityTypeCode: "X",
  mainAccountCode: "4085",
  subAccountCode: "000",
};

export const payee = z.strictObject({
  name: text(47),
  routingNumber,
  // Asterisks are refused, so that settings which were shown masked cannot be saved again as they are.
  accountNumber: shaped(/^[A-Za-z0-9-]{1,50}$/, "1 to 50 letters, digits or hyphens"),
  tin: z.optional(digits(9)),
});

export const srfSettings: z.ZodMiniType<SrfSettings> = z.strictObject({
  inputSystem: text(40),
  agencyLocationCode: digits(8),
  originatingRoutingNumber: routingNumber,
  method: z._default(z.enum(["ach", "wire"]), "ach"),
  schedulePrefix: z._default(shaped(/^[A-Z0-9-]{1,8}$/, "1 to 8 capitals, digits or hyphens"), "ESCROW"),
  paymentTypeCode: z._default(text(25), "Insurance"),
  tas: z._default(
    z.strictObject({
      subLevelPrefixCode: z.optional(digits(2)),
      allocationTransferAgencyIdentifier: z.optional(digits(3)),
      agencyIdentifier: digits(3),
      beginningPeriodOfAvailability: z.optional(digits(4)),
      endingPeriodOfAvailability: z.optional(digits(4)),
      availabilityTypeCode: z.optional(shaped(/^[A-Z]$/, "a capital letter")),
      mainAccountCode: digits(4),
      subAccountCode: digits(3),
    }),
    CROP_INSURANCE_FUND,
  ),
  betc: z._default(shaped(/^[A-Z0-9]{1,8}$/, "1 to 8 capitals or digits"), "DISB"),
  payees: z.record(shaped(/^[A-Z0-9]{2}$/, "an AIP Code"), payee),
});
