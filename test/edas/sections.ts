/* Documents built as text from the exhibits, without the product's tags or writer. */

/** A tag whose value is undefined is left out. */
export function element(name, tags = {}, attributes = "", inside = "") {
  const written = Object.entries(tags).map(([tag, value]) => (value === undefined ? "" : `<${tag}>${value}</${tag}>`));
  return `<${name}${attributes && ` ${attributes}`}>${written.join("")}${inside}</${name}>`;
}

export const flags = (process, change = undefined) =>
  `PROCESS_FLAG="${process}"${change ? ` CHANGE_FLAG="${change}"` : ""}`;

export const PAYMENT_TAGS = {
  RECORD_NUMBER: "001",
  CROP_YEAR: "2010",
  PAYMENT_TYPE: "00",
  PAID_AMOUNT: "250.00",
  PREPAYMENT_FLAG: "1",
  PAID_DT: "03/15/2010",
};
export const DISBURSEMENT_TAGS = {
  RECORD_NUMBER: "001",
  CLAIM_NUMBER: "00000501",
  TOTAL_REINSURANCE_YEAR: "2010",
  MEMO_COMPANY: "205",
  TOTAL_LOSS_CODE: "D",
  ESCROW_DRAFT_NUM: "000007001",
  DRAFT_ISSUED_DT: "10/05/2010",
  TOTAL_AMOUNT: "1200.00",
};
export const POLICY_TAGS = {
  REINSURANCE_YEAR: "2010",
  APPROVED_INS_PROVIDER: "ZZ",
  LOCATION_STATE: "19",
  COMPANY: "205",
  POLICY_NUMBER: "0410017",
  INSURANCE_PLAN_CD: "63",
};

export const payment = (tags = {}, attributes = "") => element("PAYMENT", { ...PAYMENT_TAGS, ...tags }, attributes);
export const disbursement = (tags = {}, attributes = "") =>
  element("DISBURSEMENT", { ...DISBURSEMENT_TAGS, ...tags }, attributes);
export const paid = (number, amount, attributes = "") =>
  payment({ RECORD_NUMBER: number, PAID_AMOUNT: amount, PREPAYMENT_FLAG: amount > 0 ? 1 : 0 }, attributes);
/** Only the key, and these tags. */
export const keyed = (name, attributes, tags = {}) => element(name, { RECORD_NUMBER: "001", ...tags }, attributes);
export const PREMIUM = "<PREMIUM><TOTAL_PREMIUM>900</TOTAL_PREMIUM></PREMIUM>";

export const crop = (code, ...sections) => element("CROP_POLICY", { CROP_CD: code }, "", `\n${sections.join("\n")}\n`);

export const policy = (sections, tags = {}, attributes = "") =>
  element("POLICY", { ...POLICY_TAGS, ...tags }, attributes, `\n${sections.join("\n")}\n`);
export const document = (policies, attributes = "") =>
  `${element("EDAS", {}, attributes, `\n${policies.join("\n")}\n`)}\n`;
/** A document with one policy. */
export const batchOf = (...sections) => document([policy(sections)]);

export const responseOf = ({ files }) => Buffer.from(files.get("response.xml")).toString();
export const flagsOf = (result) =>
  [...responseOf(result).matchAll(/<TRANSACTION_FLAG>(.)</g)].map(([, flag]) => flag).join("");

export const COMPANIES = { "2010_W00001_AipState_YTD.txt": "AIP Code|PIC Code|State Code\nZZ|205|19\n" };
