import { importExhibits } from "../../../lib/learn/import/import-exhibits.ts";
import { readExhibits } from "../../../lib/learn/import/read/read-exhibits.ts";

/** Made-up exhibits, and the forms in which a user may hold them. A row is [name, type, length, format, flags, ...paragraphs]. */

export const HEADING =
  "Record Number|Output|Field Number|Field Name|Data Type|Max Length|Format|BUS Key|Req?|Rules".split("|");

export const opening = (code) => [
  ["AIP Code", "Character", 2, "", "KR", 'AIP Code must be valid; edit with the AIP ICE, "D00100".'],
  ["Reinsurance Year", "Numeric", 4, "CCYY", "KR", "Current Reinsurance Year."],
  ["Record Type Code", "Character", 6, "", "R", `Record Type Code must be "${code}".`],
];
export const POLICY_KEY = [
  "AIP Policy Producer Key",
  "Character",
  15,
  "",
  "KR",
  'AIP Policy Producer Key must match the parent Policy Producer, "P10" record.',
];
export const IN_FORCE_KEY = [
  "AIP Insurance In Force Key",
  "Character",
  15,
  "",
  "R",
  'AIP Insurance In Force Key must match the parent Insurance In Force, "P14" record.',
];
export const OUTPUTS = [
  [
    "Initial Accepted Batch Number",
    "Numeric",
    5,
    "99999",
    "*",
    "Initial Accepted Batch Number tells which batch first brought the record.",
  ],
  [
    "Initial Accepted Date",
    "Date/Time",
    21,
    "CCYYMMDD hh:mm:ss.fff",
    "*",
    "Initial Accepted Date tells when that batch came.",
  ],
  [
    "Batch Received Date",
    "Date/Time",
    21,
    "CCYYMMDD hh:mm:ss.fff",
    "*",
    "Batch Received Date tells when this batch came.",
  ],
  ["Batch Number", "Numeric", 5, "99999", "*", "Batch Number counts the sender's batches."],
  ["Batch Record ID", "Numeric", 15, "", "*", "Batch Record ID counts the records of a type."],
  ["Process Result Code", "Character", 1, "", "*", "Process Result Code gives the verdict."],
];

export const INSPECTION = {
  code: "P71",
  name: "Orchard Inspection",
  year: 2027,
  rows: [
    ...opening("P71"),
    POLICY_KEY,
    IN_FORCE_KEY,
    [
      "AIP Orchard Inspection Key",
      "Character",
      15,
      "",
      "K R",
      'AIP Orchard Inspection Key must be unique within the corresponding Policy Producer, "P10" record.',
    ],
    [
      "Visit Reason Code",
      "Character",
      1,
      "",
      "R",
      'Visit Reason Code must equal Routine, "R", Hail, "H" or Freeze, "F".',
    ],
    [
      "Visit Date",
      "Date",
      8,
      "CCYYMMDD",
      "R",
      "Visit Date must be a valid date and must be less than or equal to the Batch Received Date.",
    ],
    [
      "Storm Date",
      "Date",
      8,
      "CCYYMMDD",
      "",
      'Storm Date is required when Visit Reason Code equals Hail, "H" or Freeze, "F", otherwise empty.',
      "Storm Date must be on or before the Visit Date.",
    ],
    ["Block Number", "Numeric", 3, "999", "K", "Block Number must be between 1 and 500"],
    ["Estimated Tree Count", "Numeric", 6, "999999", "*", "Estimated Tree Count comes from aerial pictures."],
    [
      "Damaged Share Of Bearing Trees Percent",
      "Numeric",
      5,
      "9.999",
      "",
      "Damaged Share Of Bearing Trees Percent must be less than or equal to 1.000.",
      "Damaged Share Of Bearing Trees Percent must agree with the inspector's worksheet, which the AIP keeps for three years after the claim is closed.",
    ],
    [
      "Adjustment Amount",
      "Numeric",
      9,
      "S99999.99",
      "",
      'Adjustment Amount must be empty when Insurance Plan Code equals "90".',
    ],
    [
      "Orchard State Code",
      "Character",
      2,
      "",
      "R",
      'Orchard State Code must be valid; edit with the State ADM, "A00520".',
    ],
    ["Inspector SSN", "Character", 9, "", ""],
    ...OUTPUTS,
  ],
  recordRules: [
    'The Orchard Inspection, "P71" record will not be accepted when processing is suspended for this record type.',
    "An orchard must be inspected at least once in five years.",
  ],
};

const headerOf = ({ code, name, year }) => [
  ["Application Source:", "File Type: Delimited"],
  ["File Group:", `Reinsurance Year: ${year}`],
  [`Record Name: ${name}`, "Version: Approved"],
  [`Record Code: ${code}`, "Release Date: 5/14/2026"],
];

function cellsOf(code, [name, type, length, format, flags, ...paragraphs], index) {
  const mark = (letter, text = "Y") => (flags.includes(letter) ? text : "");
  return [code, mark("*", "*"), `${index + 1}`, name, type, `${length}`, format, mark("K"), mark("R"), paragraphs];
}

const recordRuleRows = ({ recordRules = [] }) =>
  recordRules.map((text, index) => ["", "", `${index + 1}`, "", "", "", "", "", "", [text]]);

/** As a scan gives it: a row for each paragraph, and the header and the heading again on each page. */
export function asTabs(exhibit, rowsToPage = 7) {
  const top = [...headerOf(exhibit).flat(), "", HEADING.map((cell) => `<u>${cell}</u>`).join("\t")];
  const linesOf = (cells) => {
    const [first = "", ...others] = cells[9];
    return [[...cells.slice(0, 9), first].join("\t"), ...others.map((text) => "\t".repeat(9) + text)];
  };
  const lines = [
    ...exhibit.rows.flatMap((row, index) => linesOf(cellsOf(exhibit.code, row, index))),
    "Record Level Rules",
    ...recordRuleRows(exhibit).flatMap(linesOf),
  ];
  return `${lines.flatMap((line, index) => (index % rowsToPage === 0 ? ["", ...top, line] : line)).join("\n")}\n`;
}

/** As a spreadsheet saves it: every row is as wide as the widest, and a cell holds all its paragraphs. */
export function asCsv(exhibit, delimiter = ",") {
  const flat = (cells) => [...cells.slice(0, 9), cells[9].join("\n")];
  const rows = [
    ...headerOf(exhibit).map((pair) => pair.flatMap((text) => text.split(/(?<=:) /))),
    HEADING,
    ...exhibit.rows.map((row, index) => flat(cellsOf(exhibit.code, row, index))),
    ["Record Level Rules"],
    ...recordRuleRows(exhibit).map(flat),
  ];
  const quoted = (cell = "") => (/[",;\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
  return rows.map((row) => `${HEADING.map((_, at) => quoted(row[at])).join(delimiter)}\r\n`).join("");
}

function wrap(text, width) {
  const lines = [];
  for (const word of text.split(" ").filter(Boolean)) {
    if (lines.length > 0 && lines.at(-1).length + word.length < width) lines.push(`${lines.pop()} ${word}`);
    else lines.push(word);
  }
  return lines;
}

/** As `pdftotext -layout` gives it. `level` is 0 for cells at the top of their row, 0.5 for the middle and 1 for the bottom. */
export function asPrinted(
  exhibit,
  { nameWidth = 20, rulesWidth = 48, level = 0, linesToPage = 24, formFeed = "\f" } = {},
) {
  const widths = [6, 6, 6, nameWidth, 9, 6, 13, 3, 4, rulesWidth];
  const linesOf = (cells, at = level) => {
    const wrapped = cells.map((cell, column) => [cell].flat().flatMap((text) => wrap(text, widths[column])));
    const height = Math.max(...wrapped.map(({ length }) => length));
    const textAt = (line, lines) => lines[line - Math.floor((height - lines.length) * at)] ?? "";
    return Array.from({ length: height }, (_, line) =>
      wrapped
        .map((lines, column) => textAt(line, lines).padEnd(widths[column]))
        .join("  ")
        .trimEnd(),
    );
  };
  const blocks = [
    ...exhibit.rows.map((row, index) => linesOf(cellsOf(exhibit.code, row, index))),
    ["Record Level Rules"],
    ...recordRuleRows(exhibit).map((cells) => linesOf(cells)),
  ];
  const pages = [[]];
  // Only a row whose cells stand at its top can go on over a page.
  for (const block of level === 0 ? blocks.flat().map((line) => [line]) : blocks) {
    if (pages.at(-1).length >= linesToPage) pages.push([]);
    pages.at(-1).push(...block);
  }
  const top = [...headerOf(exhibit).map(([left, right]) => left.padEnd(70) + right), "", ...linesOf(HEADING, 1)];
  const footer = (index) => `${"May 14, 2026".padEnd(60)}Page ${index + 1} of ${pages.length}`;
  return pages.map((lines, index) => `${[...top, ...lines, "", "", footer(index)].join("\n")}\n${formFeed}`).join("");
}

export const read = (text) => readExhibits("exhibit.txt", text)[0];

/** Imports texts together. `reference` holds the layout files, as the test lanes take them. */
export async function imported(texts, options) {
  const result = await importExhibits(
    [texts].flat().flatMap((text) => readExhibits("exhibit.txt", text)),
    options,
  );
  const reference = Object.fromEntries(result.exhibits.map(({ file }) => [file.name, file.text]));
  const [first] = result.exhibits;
  return { ...result, ...first, reference, entry: JSON.parse(first.file.text).records[0] };
}
