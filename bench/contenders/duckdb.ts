// DuckDB doing the field, duplicate, parent and claim-balance edits of the generated record types in SQL, and writing
// the accepted and rejected files. It gives no reasons, so it writes no exceptions, findings or report.
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { DuckDBInstance } from "@duckdb/node-api";
import { STATE_CODES } from "../../lib/values/states.ts";

const [file, out, stamp] = process.argv.slice(2) as [string, string, string];
const literal = (text: string): string => `'${text.replaceAll("'", "''")}'`;
const FIELDS = Array.from({ length: 13 }, (_, index) => `f${index + 1}`);

/** The returned record: `sent` fields, then its own output fields and the usual six. */
function returned(table: string, sent: number, own = "", verdict = "if(ok, 'A', 'R')"): string {
  const first = `if(ok, ${literal(`1|${stamp}`)}, '|')`;
  return `SELECT line, ok, concat_ws('|', ${FIELDS.slice(0, sent)}, ${own} ${first}, ${literal(stamp)}, '1', id, ${verdict}) AS text FROM ${table}`;
}

const typed = (type: string): string =>
  `(SELECT *, row_number() OVER (ORDER BY line) AS id, f1 = 'ZZ' AND f2 = '2027' AND is_key(f4) AS head FROM sent WHERE f3 = '${type}')`;

const SQL = `
CREATE MACRO is_key(t) AS length(t) BETWEEN 1 AND 15;
CREATE MACRO is_money(t) AS regexp_full_match(t, '-?\\d{1,10}(\\.\\d\\d?)?');
CREATE MACRO is_day(t) AS length(t) = 8 AND try_strptime(t, '%Y%m%d') IS NOT NULL;
CREATE MACRO amount(t) AS if(is_money(t), try_cast(t AS DECIMAL(14, 2)), NULL);

CREATE TABLE raw AS SELECT ${FIELDS.map((field) => `coalesce(${field}, '') AS ${field}`)}
  FROM read_csv(${literal(file)}, delim = '|', header = false, quote = '', auto_detect = false, null_padding = true,
    columns = {${FIELDS.map((field) => `'${field}': 'VARCHAR'`)}});
CREATE VIEW sent AS SELECT rowid AS line, * FROM raw;

CREATE TABLE p10 AS SELECT *, head AND regexp_full_match(f5, '\\d{7}') AND f5 <> '0000000' AND length(f6) = 3
  AND f7 IN (${STATE_CODES.map(literal)}) AND count(*) OVER (PARTITION BY f4) = 1 AS ok FROM ${typed("P10")};
CREATE TABLE good_p10 AS SELECT f4 AS policy FROM p10 WHERE ok;

CREATE TABLE p14 AS SELECT *, head AND is_key(f5) AND length(f6) <= 15 AND regexp_full_match(f7, '\\d{3}')
  AND regexp_full_match(f8, '\\d{2}') AND regexp_full_match(f9, '\\d{4}') AND regexp_full_match(f10, '\\d{4}')
  AND count(*) OVER (PARTITION BY f4, f5) = 1 AND policy IS NOT NULL AS ok
  FROM ${typed("P14")} LEFT JOIN good_p10 ON policy = f4;
CREATE TABLE good_p14 AS SELECT f4 AS policy, f5 AS in_force FROM p14 WHERE ok;

CREATE TABLE p11 AS SELECT *, head AND is_key(f6) AND count(*) OVER (PARTITION BY f4, f6) = 1 AND policy IS NOT NULL AS ok
  FROM ${typed("P11")} LEFT JOIN good_p14 ON policy = f4 AND in_force = f5;

CREATE TABLE p12 AS SELECT *, coalesce(head AND is_key(f5) AND f6 IN ('00', '02', '03', '04', '05', '06') AND is_money(f7)
  AND if(f8 = '', amount(f7) <= 0 OR f6 IN ('04', '06'), is_day(f8) AND f8 <= ${literal(stamp.slice(0, 8))}) AND f9 IN ('Y', 'N')
  AND count(*) OVER (PARTITION BY f4, f5) = 1 AND policy IS NOT NULL, false) AS ok
  FROM ${typed("P12")} LEFT JOIN good_p10 ON policy = f4;

CREATE TABLE own_p21 AS SELECT r.*, amount(r.f11) AS dollars, r.head AND is_key(r.f7) AND length(r.f8) <= 15
  AND (r.f9 = '' OR is_day(r.f9)) AND regexp_full_match(r.f10, '\\d{1,8}') AND is_money(r.f11)
  AND count(*) OVER (PARTITION BY r.f4, r.f7) = 1 AND g.policy IS NOT NULL AND (r.f6 = '' OR a.f4 IS NOT NULL) AS sound
  FROM ${typed("P21")} r LEFT JOIN good_p14 g ON g.policy = r.f4 AND g.in_force = r.f5
  LEFT JOIN (SELECT f4, f5, f6 FROM p11 WHERE ok) a ON a.f4 = r.f4 AND a.f5 = r.f5 AND a.f6 = r.f6;

CREATE TABLE own_p20a AS SELECT *, amount(f12) AS dollars, coalesce(head AND is_key(f5) AND is_key(f6)
  AND f8 IN (${[..."DEFLMNOPRU"].map(literal)}) AND amount(f12) >= 0 AND count(*) OVER (PARTITION BY f6) = 1
  AND if(f8 IN ('E', 'L'), regexp_full_match(f10, '\\d{1,9}') AND is_day(f11), f10 = '' AND f11 = ''), false) AS sound
  FROM ${typed("P20A")};

CREATE TABLE own_p20 AS SELECT r.*, coalesce(d.paid, 0) AS paid, coalesce(d.readable, true) AS readable, d.funded,
  coalesce(r.head AND is_key(r.f5) AND regexp_full_match(r.f6, '0*[1-9]\\d*') AND length(r.f6) <= 8
    AND count(*) OVER (PARTITION BY r.f5) = 1 AND d.sound, false) AS sound
  FROM ${typed("P20")} r LEFT JOIN (SELECT f4, f5, sum(dollars) AS paid, bool_and(dollars IS NOT NULL) AS readable,
    bool_and(sound) AS sound, bool_or(f8 IN ('E', 'L')) AS funded FROM own_p20a GROUP BY ALL) d USING (f4, f5);

CREATE TABLE good_claims AS SELECT t.policy, t.claim
  FROM (SELECT f4 AS policy, f6 AS claim, sum(paid) AS paid, bool_and(sound) AS sound FROM own_p20 GROUP BY ALL) t
  LEFT JOIN (SELECT f4 AS policy, f10 AS claim, sum(dollars) AS lost, bool_and(sound) AS sound FROM own_p21 GROUP BY ALL) i USING (policy, claim)
  WHERE t.sound AND coalesce(i.sound, true) AND t.paid = coalesce(i.lost, 0) AND t.policy IN (SELECT policy FROM good_p14);

CREATE TABLE p20 AS SELECT r.*, c.claim IS NOT NULL AS ok, g.policy IS NOT NULL AS has_policy
  FROM own_p20 r LEFT JOIN good_claims c ON c.policy = r.f4 AND c.claim = r.f6 LEFT JOIN good_p10 g ON g.policy = r.f4;
CREATE VIEW p20a AS SELECT r.*, t.f4 IS NOT NULL AS ok FROM own_p20a r LEFT JOIN (SELECT f4, f5 FROM p20 WHERE ok) t USING (f4, f5);
CREATE VIEW p21 AS SELECT r.*, claim IS NOT NULL AS ok FROM own_p21 r LEFT JOIN good_claims ON policy = f4 AND claim = f10;

CREATE TABLE results AS ${[
  returned("p10", 8),
  returned("p11", 6),
  returned("p12", 9, "'',"),
  returned("p14", 10),
  returned(
    "p20",
    7,
    "if(sound, 'Y', 'N'), if(readable, paid::VARCHAR, ''),",
    "if(ok, 'A', if(sound AND funded AND has_policy, 'K', 'R'))",
  ),
  returned("p20a", 12),
  returned("p21", 13),
].join(" UNION ALL ")};
COPY (SELECT text FROM results WHERE ok ORDER BY line) TO ${literal(join(out, "accepted.txt"))} (FORMAT csv, HEADER false, QUOTE '');
COPY (SELECT text FROM results WHERE NOT ok ORDER BY line) TO ${literal(join(out, "rejected.txt"))} (FORMAT csv, HEADER false, QUOTE '');
`;

mkdirSync(out, { recursive: true });
const database = await DuckDBInstance.create(":memory:", { autoinstall_known_extensions: "false" });
await (await database.connect()).run(SQL);
