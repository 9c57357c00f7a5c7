import { COLUMN_TYPES, columnsRead, KNOWN_TABLES, keyColumns, ROW_DATES } from "./known-tables.ts";

/** Returns a header name without its case, spacing and quotes. */
export function bareName(name: string): string {
  return name.toLowerCase().replace(/[\s_."-]/g, "");
}

const KNOWN_NAMES = new Map(
  [
    ...KNOWN_TABLES.flatMap(columnsRead),
    ...KNOWN_TABLES.flatMap(keyColumns),
    ...ROW_DATES,
    ...Object.keys(COLUMN_TYPES),
  ].map((name) => [bareName(name), name]),
);

/** Turns `STATE_CODE` or `stateCode` into `State Code`. A name that no rule reads is given the same style. */
export function columnName(header: string): string {
  const known = KNOWN_NAMES.get(bareName(header));
  if (known !== undefined) return known;
  const isShouted = header.includes("_") && header === header.toUpperCase();
  const words = header.replace(/([a-z])([A-Z])/g, "$1 $2").split(/[\s_]+/);
  return words.map((word) => word.charAt(0).toUpperCase() + (isShouted ? word.toLowerCase() : word).slice(1)).join(" ");
}
