import type { BatchAddress } from "../../lib/contract/resources.ts";
import { formatDollars } from "../../lib/values/money.ts";

const TIME = new Intl.DateTimeFormat("en-US", {
  year: "numeric",
  month: "short",
  day: "numeric",
  hour: "numeric",
  minute: "2-digit",
  timeZoneName: "short",
});

/** Gives a time in the reader's own zone, which it names. */
export const timeOf = (iso: string): string => TIME.format(new Date(iso));

export const dollarsOf = (amount: string | null | undefined): string => (amount ? formatDollars(amount) : "");

export const batchName = ({ aip, year, number }: BatchAddress): string => `${aip}/${year}/${number}`;

export const formatName = (format: string): string => format.toUpperCase().replace("EDAS", "eDAS");

export function sizeOf(bytes: number): string {
  if (bytes < 1000) return `${bytes} bytes`;
  return bytes < 1e6 ? `${(bytes / 1e3).toFixed(1)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

/** A total of zero is left blank, since most record types have no amount at all. */
export const someDollars = (amount: string): string => (amount === "0.00" ? "" : amount);
