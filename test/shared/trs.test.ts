import { readFileSync } from "node:fs";
import { SaxesParser } from "saxes";
import { expect, test } from "vitest";
import * as lists from "../../lib/formats/trs/layouts/code-lists.ts";
import { Transmission } from "../../lib/formats/trs/layouts/transmission.ts";
import { judge, Lanes } from "../support/lanes.ts";
import { exported } from "../trs/extracts.ts";

const APPENDIX_C = readFileSync("../shared/data/treasury/trs-appendix-c.xml", "utf8");
const SPECIFICATION = readFileSync("../shared/specs/treasury-trs-xml-extract-3.0.txt", "utf8");

/** Every element, attribute and text below the root, read without Winnow. */
function dataIn(xml) {
  const data = [];
  const parser = new SaxesParser({ xmlns: true });
  const plain = ({ name, value }) => `${name}=${name.endsWith("Amount") ? Number(value) : value}`;
  parser.on("opentag", ({ uri, local, attributes }) =>
    data.push([uri, local, Object.values(attributes).map(plain).sort()]),
  );
  parser.on("closetag", () => data.push("end"));
  for (const event of ["text", "cdata"]) parser.on(event, (text) => text.trim() && data.push(text));
  parser.write(xml).close();
  return data.slice(1);
}

function rowsBetween(first, last) {
  const text = SPECIFICATION.slice(SPECIFICATION.lastIndexOf(first), SPECIFICATION.lastIndexOf(last));
  return text.split("\n").map((line) => line.split("\t"));
}

const codes = (first, last, shape) => rowsBetween(first, last).flatMap(([code]) => (shape.test(code) ? [code] : []));

test("Treasury's sample is accepted, with warnings only for its routing numbers and its long reference", async () => {
  const { summary, causes } = await judge(APPENDIX_C);
  expect(summary.status).toBe("accepted");
  expect(summary.recordTypes.Summary).toMatchObject({ accepted: 3, dollars: { accepted: "6775.05" } });
  expect(causes).toEqual([40000107, 40000110]);
});

test("read, written with PII and read again, it gives the same data", async () => {
  const [first, second] = [new Lanes(), new Lanes()];
  await first.submit(APPENDIX_C);
  const { xml, totalAmount } = await exported(first, {
    type: "summary",
    pii: true,
    from: "2009-11-27",
    to: "2009-11-27",
  });
  expect(totalAmount).toBe("6775.05");
  expect(dataIn(xml)).toEqual(dataIn(APPENDIX_C));
  await second.submit(xml);
  expect((await exported(second, { type: "summary", pii: true })).xml).toBe(xml);
});

test("written without PII, it loses its private user data only", async () => {
  const lanes = new Lanes();
  await lanes.submit(APPENDIX_C);
  const { xml } = await exported(lanes);
  expect(xml.match(/CD [#A]|UserDataCount="\d"/g)).toEqual(['UserDataCount="1"', "CD A", 'UserDataCount="0"']);
  expect((await lanes.submit(xml)).causes).toEqual([40000107, 40000110]);
  expect(dataIn((await exported(lanes, { pii: true })).xml)).toEqual(dataIn(APPENDIX_C));
});

test("the schema has every attribute of Table 12, on its entity", () => {
  const declared = new Set();
  const visit = (element) => {
    const members = [...element.attributes, ...element.slots.map((slot) => slot.element)];
    for (const owner of [element.name, element.variant])
      for (const { name, variant } of members) declared.add(`${owner}/${name}`).add(`${owner}/${variant}`);
    for (const slot of element.slots) visit(slot.element);
  };
  visit(Transmission);
  const rows = rowsBetween("Table 12: Dict", "8. Tips").filter(
    ([entity, name]) => entity !== "Entity" && /^[\w-]+$/.test(name ?? ""),
  );
  const pairs = rows.map(([entity, name]) => `${entity.split(/[/\\]/).at(-1).replace(" ", "")}/${name}`);
  expect(pairs.length).toBeGreaterThan(200);
  // The scan cut these two entities' names.
  expect(pairs.filter((pair) => !declared.has(pair))).toEqual([
    "TreasuryAcc/AvailabilityTypeCode",
    "OrorganizationCode/OrganizationCodeLevel",
  ]);
});

test("the code lists are those of the appendices", () => {
  expect(lists.ENTRY_CLASSES).toEqual(codes("Table 13:", "Table 14:", /^[A-Z]{3}$/));
  expect(lists.ACH_TRANSACTION_CODES).toEqual(codes("Table 14:", "Table 15:", /^\d\d$/));
  const reasons = [...codes("Table 15:", "Table 16:", /^[RC]\d\d$/), "R62", "R77", "R85", "R90"];
  expect(lists.ACH_REASON_CODES).toEqual(new Set(reasons));
  expect(lists.ACH_ELEMENT_NAMES).toEqual(codes("Table 16:", "12. Appendix C", /^[A-Z\d-]+$/));
  const cells = rowsBetween("10. Appendix A", "11. Appendix B").flat();
  expect([...lists.FEDWIRE_TAGS].flatMap(([label, { name, dataElements }]) => [label, name, ...dataElements])).toEqual(
    cells.filter((cell) => /^[A-Z\d-]+$/.test(cell)),
  );
});
