import { Refusal } from "../core/refusal.ts";
import { SETTING_VARIABLES } from "../core/settings.ts";

export const TOO_LARGE = "too-large";

export function tooLarge(limit: number): Refusal {
  return new Refusal(
    TOO_LARGE,
    `The file is larger than the limit of ${describeBytes(limit)} unpacked. ` +
      `Send it in parts, or raise ${SETTING_VARIABLES.maxUnpackedBytes}.`,
  );
}

export function lineTooLong(line: number, limit: number): Refusal {
  return new Refusal(
    "line-too-long",
    `Line ${line} is longer than the limit of ${describeBytes(limit)} a line. ` +
      `Check that each record ends with a line end, or raise ${SETTING_VARIABLES.maxLineBytes}.`,
  );
}

export function describeBytes(bytes: number): string {
  for (const [unit, size] of Object.entries({ GiB: 1024 ** 3, MiB: 1024 ** 2, KiB: 1024 })) {
    if (bytes % size === 0) return `${bytes / size} ${unit}`;
  }
  return `${bytes} bytes`;
}
