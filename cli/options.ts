import { InvalidArgumentError } from "commander";

export const DEFAULT_OUT = "winnow-results";

export function parseAip(text: string): string {
  if (!/^[A-Z0-9]{2}$/i.test(text)) throw new InvalidArgumentError("An AIP Code is two letters or digits, such as ZZ.");
  return text.toUpperCase();
}

export function parseYear(text: string): number {
  if (!/^[1-9]\d{3}$/.test(text)) throw new InvalidArgumentError("A year is four digits, such as 2027.");
  return Number(text);
}
