export interface TableName {
  readonly code: string;
  readonly year: number;
}

/** Matches a name such as `2027_A00420_Commodity_YTD.txt`. */
const TABLE_NAME = /^(\d{4})[_ -]([A-Z]\d{5})(?![A-Z\d])/i;
/** Matches the copies that editors leave, and documents about a table. */
const NOT_A_TABLE = /(?:~|\.(?:bak|old|orig|tmp|part|crdownload|md|pdf|docx?|html?|json|md5|sha\d*))$/i;
/** RMA's zips of LGM margins are named for their subject, and not for the table's code. */
const LGM_MARGINS = /^(\d{4})[_ -]ADMLivestockLgm(?![A-Z\d])/i;
const LAYOUT = /\.layout\.json$/i;
const ARCHIVE = /\.(?:zip|gz|tgz|tar|7z)$/i;

export function baseName(path: string): string {
  return path.replace(/^.*[/\\]/s, "");
}

export function tableNamed(name: string): TableName | undefined {
  const [, year, code = "A00600"] = TABLE_NAME.exec(name) ?? LGM_MARGINS.exec(name) ?? [];
  return year === undefined || NOT_A_TABLE.test(name) ? undefined : { code: code.toUpperCase(), year: Number(year) };
}

export function isLayoutName(name: string): boolean {
  return LAYOUT.test(name);
}

/**
 * Returns whether the name says that the file is reference data. Such a file is refused, not skipped, if it cannot be
 * read.
 */
export function promisesData(name: string): boolean {
  return tableNamed(name) !== undefined || isLayoutName(name) || ARCHIVE.test(name);
}
