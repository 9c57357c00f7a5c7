import { squeezed } from "../spelling.ts";

const HEADINGS = {
  code: /^record(?:number|code|type|typecode)?$/,
  year: /^(?:reinsurance)?year$/,
  output: /^output(?:only|number)?$/,
  number: /^(?:field|fieldnumber|fieldno|fieldnum|number|no)$/,
  name: /^(?:field)?name$/,
  type: /^(?:data|field)?type$/,
  length: /^(?:max|maximum|field)?(?:length|len|size)$/,
  format: /^(?:format|picture)$/,
  businessKey: /^(?:bus|business)?key$/,
  required: /^req(?:uired|d)?$/,
  rules: /^(?:rules?|edits?)$/,
} as const;

export type Column = keyof typeof HEADINGS;

export function columnOf(heading: string): Column | undefined {
  const word = squeezed(heading);
  return (Object.keys(HEADINGS) as Column[]).find((column) => HEADINGS[column].test(word));
}

const HEADING_WORD = /record|number|output|field|name|data|type|max|length|format|bus|key|req|rules/g;

/** Whether a line is the table's heading, however a scan has cut or joined its cells. */
export function isHeading(text: string): boolean {
  const letters = squeezed(text);
  const words = letters.match(HEADING_WORD) ?? [];
  return new Set(words).size >= 5 && words.join("").length >= letters.length * 0.55 && !/\b\d+\b/.test(text);
}

/** Whether a line holds only words of the heading, as the upper and lower lines of a wrapped heading do. */
export function isPartOfHeading(text: string): boolean {
  return text.trim() !== "" && squeezed(text).replace(HEADING_WORD, "") === "";
}

const LABELS =
  "Application Source|File Group|Record Name|Record Code|File Type|Reinsurance Year|Version|Release Date|Exhibit Name|Exhibit Number";
const LABEL = new RegExp(`(?:${LABELS}) ?:|^(?:${LABELS})\\t+\\S|Source: .*Group:`, "i");
const RECORD_NAME = new RegExp(`Record Name(?: ?:|\\t)\\s*(.*?)\\s*(?:\\t| {2}|(?:${LABELS}) ?:|$)`, "i");

/** Whether a line is part of the block that heads each page. */
export function isPageHeader(text: string): boolean {
  return LABEL.test(text) && !/\bmust\b/.test(text);
}

const PAGE_NUMBER = /\bPage \d+ of \d+\b|(?:^|\s\s|\t)Page \d+(?:\s\s|\t|$)/i;
/** At the left edge, where no wrapped cell starts, a date or the document's name is a footer too. */
const IMPRINT = /^ ?(?:[A-Z][a-z]+ \d\d?, \d{4}|\d\d?\/\d\d?\/\d{4}|Exhibit \S+|FCIC\b|Appendix III)/;

export function isPageFooter(text: string): boolean {
  return (PAGE_NUMBER.test(text) || IMPRINT.test(text)) && !/\bmust\b/.test(text);
}

export function startsRecordRules(text: string): boolean {
  return /^(?:[a-z1]\d\d[a-z]?)?recordleve[l1i]{1,2}(?:rules|edits)/.test(squeezed(text));
}

/** What a line of a page header says. A scan may part the year from its label, so any year outside a date counts. */
export function headerFacts(text: string): Record<"code" | "name" | "year", string | undefined> {
  const year = /Year:?\s*((?:19|20)\d\d)\b/i.exec(text) ?? /(?<![\d/.-]|, )\b((?:19|20)\d\d)\b(?![/.-]\d)/.exec(text);
  return {
    code: /Code:?\s*(\w{3,4})\b/i.exec(text)?.[1],
    name: RECORD_NAME.exec(text)?.[1] || undefined,
    year: /Release Date/i.test(text) && !/Year/i.test(text) ? undefined : year?.[1],
  };
}
