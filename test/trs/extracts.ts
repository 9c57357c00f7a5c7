import { readFileSync } from "node:fs";
import { writeExtract } from "../../lib/formats/trs/write/extract/extract.ts";
import { selectionSchema } from "../../lib/formats/trs/write/extract/selection.ts";

export const sample = (type) => readFileSync(`events/samples/trs-${type}.xml`, "utf8");

/** The text with the first match of each pair replaced. A pair that matches nothing is a mistake in the test. */
export function change(text, ...pairs) {
  return pairs.reduce((before, [from, to]) => {
    const after = before.replace(from, to);
    if (after === before) throw new Error(`${from} is not in the extract.`);
    return after;
  }, text);
}

export const transmission = (amount, count, body = "", timestamp = "2026-11-28T04:00:00") =>
  `<Transmission xmlns="urn:us:gov:treas:fms:BusinessTransaction:v4.3" xmlns:t="urn:us:gov:treas:fms:TRS:TradingPartner:v2.3" ID="1" TransmissionTimestamp="${timestamp}" BusinessTransmissionCategory="Receivables" InputSystem="TRS" SequenceNumber="1" TotalAmount="${amount}" TotalCount="${count}">\n${body}</Transmission>\n`;

export const voucher = (number, amount, count = 1, body = "") =>
  `<Summary ID="V${number}" SummaryDate="2026-11-24" SummaryNumber="${`${number}`.padStart(6, "0")}" SummaryType="215" TotalAmount="${amount}" TotalCount="${count}" IsCredit="1">\n${body}</Summary>\n`;

export const batch = (...business) => `<Batch ID="1">\n${business.join("")}</Batch>\n`;

export const payment = (id, amount, { isCredit = 1, type = "Collection", after = "" } = {}) =>
  `<FinancialTransaction ID="${id}" FinancialTransactionType="${type}" IsCredit="${isCredit}"><Payment Amount="${amount}"/>${after}</FinancialTransaction>`;

/** A business transaction with one financial transaction. */
export const business = (id, amount, options = {}) =>
  `<BusinessTransaction ID="${id}" TotalAmount="${amount}" TotalCount="1">${payment(id, amount, options)}${options.owner ?? ""}</BusinessTransaction>\n`;

/** What `winnow export trs` gives for the lane, with its text as `xml`. */
export async function exported(lanes, selection = {}) {
  const { entries } = lanes.lane("TRS", 9999);
  const collections = {
    // Each entry is a page of its own, and its digest goes through JSON, as it does between the steps of a task.
    async scan(prefix, digest) {
      const digests = [];
      for (const key of [...entries.keys()].sort())
        if (key.startsWith(prefix)) digests.push(await digest([{ key, value: entries.get(key) }]));
      return JSON.parse(JSON.stringify(digests));
    },
    read: async (key) => entries.get(key),
  };
  const issue = { id: "7001", now: "2026-11-28T09:00:00Z" };
  const extract = await writeExtract(collections, selectionSchema.parse(selection), issue);
  let xml = "";
  for await (const piece of extract.text()) xml += piece;
  return { ...extract, xml };
}

export const idsIn = (xml, element) => Array.from(xml.matchAll(RegExp(`<${element} ID="(.*?)"`, "g")), ([, id]) => id);
