import type { LayoutPage, LayoutRow } from "../../../rules/catalogue.ts";
import type { Exhibit, FieldLabel } from "../../../rules/rule.ts";

export interface Tag extends FieldLabel {
  readonly picture: string;
  /** This is the exhibit's Max Size. */
  readonly size: number;
  /** A `number` may leave out its leading zeros. A `code` may not. */
  readonly kind: "number" | "code" | "amount" | "date";
  readonly use: LayoutRow["use"];
  /** The Level of Change is the lowest Change Flag that may change the tag. A key has none. */
  readonly level: number | undefined;
}

export interface Layout {
  readonly code: string;
  readonly exhibit: Exhibit;
  readonly name: string;
  readonly origin: string;
  /** These are the second and third digits of the layout's Rule IDs. */
  readonly ruleBase: number;
  readonly tags: readonly Tag[];
}

export interface SectionLayout extends Layout {
  readonly amount: Tag;
  readonly authorization: Tag;
}

const COMPANY_APPROVAL = 2;

function tag(number: number, name: string, kind: Tag["kind"], size: number, use: Tag["use"] = "required"): Tag {
  const picture = kind === "amount" ? "9(10).99" : `${kind === "number" ? 9 : "X"}(${`${size}`.padStart(2, "0")})`;
  return { number, name, kind, size, picture, use, level: COMPANY_APPROVAL };
}

const key = (...row: Parameters<typeof tag>): Tag => ({ ...tag(...row), level: undefined });

export const RECORD_NUMBER = key(1, "RECORD_NUMBER", "number", 3);
export const TRANSACTION_FLAG = "TRANSACTION_FLAG";
/** Winnow adds this element of its own to hold a section's findings. */
export const ERRORS = "ERRORS";

export const PAYMENT = {
  recordNumber: RECORD_NUMBER,
  cropYear: tag(2, "CROP_YEAR", "number", 4),
  paymentType: tag(3, "PAYMENT_TYPE", "code", 2),
  paidAmount: tag(4, "PAID_AMOUNT", "amount", 13),
  prepaymentFlag: tag(5, "PREPAYMENT_FLAG", "number", 1),
  paidDate: tag(6, "PAID_DT", "date", 10, "optional"),
  authorization: tag(7, "AUTHORIZATION_NUM", "number", 5, "optional"),
  transactionFlag: key(8, TRANSACTION_FLAG, "code", 1, "output"),
};

export const DISBURSEMENT = {
  recordNumber: RECORD_NUMBER,
  claimNumber: tag(2, "CLAIM_NUMBER", "number", 8),
  reinsuranceYear: tag(3, "TOTAL_REINSURANCE_YEAR", "number", 4),
  memoCompany: tag(4, "MEMO_COMPANY", "number", 3),
  lossCode: tag(5, "TOTAL_LOSS_CODE", "code", 1),
  draftNumber: tag(6, "ESCROW_DRAFT_NUM", "number", 9, "optional"),
  issuedDate: tag(7, "DRAFT_ISSUED_DT", "date", 10),
  totalAmount: tag(8, "TOTAL_AMOUNT", "amount", 13),
  authorization: tag(9, "AUTHORIZATION_NUM", "number", 5, "optional"),
  transactionFlag: key(10, TRANSACTION_FLAG, "code", 1, "output"),
};

export const POLICY = {
  reinsuranceYear: key(1, "REINSURANCE_YEAR", "number", 4),
  provider: key(2, "APPROVED_INS_PROVIDER", "code", 2),
  locationState: key(3, "LOCATION_STATE", "code", 2),
  company: key(4, "COMPANY", "number", 3),
  policyNumber: key(5, "POLICY_NUMBER", "number", 7),
  plan: key(6, "INSURANCE_PLAN_CD", "code", 2, "optional"),
};

/** These two flags are attributes. The exhibits give them no number. */
export const PROCESS_FLAG = key(0, "PROCESS_FLAG", "code", 1, "optional");
export const CHANGE_FLAG = key(0, "CHANGE_FLAG", "code", 1, "optional");

/** These name the crop, on any element around a DISBURSEMENT. The exhibit for a crop was not available either. */
export const CROP = key(0, "CROP_CD", "number", 4, "optional");
export const COUNTY = key(0, "LOCATION_COUNTY", "number", 3, "optional");

export const POLICY_SECTION: Layout = {
  code: "POLICY",
  exhibit: "eDAS POLICY (provisional)",
  name: "Policy",
  origin: "Provisional: the POLICY exhibit was not available, so Winnow chose these tags.",
  ruleBase: 10,
  tags: Object.values(POLICY),
};

export const PAYMENT_SECTION: SectionLayout = {
  code: "PAYMENT",
  exhibit: "eDAS Exhibit 124 (2010)",
  name: "Payment",
  origin: "Appendix III, Exhibit 124, of 30 June 2010.",
  ruleBase: 24,
  tags: Object.values(PAYMENT),
  amount: PAYMENT.paidAmount,
  authorization: PAYMENT.authorization,
};

export const DISBURSEMENT_SECTION: SectionLayout = {
  code: "DISBURSEMENT",
  exhibit: "eDAS Exhibit 150 (undated)",
  name: "Disbursement of Loss Payment",
  origin: "Appendix III, Exhibit 150.",
  ruleBase: 50,
  tags: Object.values(DISBURSEMENT),
  amount: DISBURSEMENT.totalAmount,
  authorization: DISBURSEMENT.authorization,
};

export function layoutOf(type: string): SectionLayout | undefined {
  if (type === PAYMENT_SECTION.code) return PAYMENT_SECTION;
  return type === DISBURSEMENT_SECTION.code ? DISBURSEMENT_SECTION : undefined;
}

export function pageOf({ code, name, origin, tags }: Layout): LayoutPage {
  const fields = tags.map(({ number, name, picture, level, use }) => {
    return { number, name, type: level === undefined ? picture : `${picture}, level of change ${level}`, use };
  });
  return { record: code, name, origin, fields };
}
