import { parse } from "csv-parse/sync";
import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { FINDINGS_HEADER, findingRow } from "../../lib/reports/findings-csv.ts";
import { finding } from "./examples.ts";

const readBack = (change) => parse(FINDINGS_HEADER + findingRow(finding(change)), { bom: true, columns: true });

describe("findings.csv", () => {
  it("has a byte-order mark, the contract's columns and CRLF", () => {
    expect(FINDINGS_HEADER + findingRow(finding({ message: 'Say "Y", please.' }))).toBe(
      "\uFEFFline,record type,policy,rule,severity,field,message,received,expected,difference\r\n" +
        '7,P12,NORTH,1200801,error,8,"Say ""Y"", please.",9/1/2026,20260901,\r\n',
    );
  });

  it.each(["=1+1", "+1+1", "-1+1", "@SUM(A1)", "  =1+1", "＝1+1", '=HYPERLINK("x","y")', "-2e3"])(
    "makes %s plain text in every column",
    (text) => {
      const cells = { recordType: text, policy: text, message: text, received: text, expected: text, difference: text };
      const [{ line, rule, severity, field, ...row }] = readBack(cells);
      expect(new Set(Object.values(row))).toEqual(new Set([`'${text}`]));
    },
  );

  it.each(["-0.01", "-1200", "0041", "Peña", "a=b", "1,200.00"])("leaves %s as it is", (text) => {
    expect(readBack({ received: text })).toMatchObject([{ received: text }]);
  });

  it("gives one line with no formula for any text, also where a semicolon or tab separates cells", () => {
    const text = fc.string({ unit: fc.constantFrom(...'=+-@,;"\t\r\n a') });
    const property = fc.property(text, (received) => {
      const row = findingRow(finding({ received })).slice(0, -2);
      expect(row).not.toMatch(/[\r\n\t]|;[\s"]*[=+@-]/);
      expect(readBack({ received })).toMatchObject([{ received: expect.not.stringMatching(/^\s*[=+@-]/) }]);
    });
    fc.assert(property, { seed: 99, numRuns: 500 });
  });
});
