import type { Mending } from "../lib/formats/pass/mend/mend.ts";
import { type MendOptions, mend } from "../lib/library/mend.ts";
import { clip, counted } from "../lib/values/words.ts";
import { onInterrupt } from "./interrupt.ts";
import { printable, printNotices } from "./text.ts";

const VALUE_LENGTH = 60;

export async function mendFile(file: string, options: MendOptions & { readonly json?: boolean }): Promise<void> {
  const { out, json } = options;
  const listed: Mending[] = [];
  const onMending = (mending: Mending): void =>
    void (json ? listed.push(mending) : console.log(printable(describe(mending))));
  const stopListening = onInterrupt();
  const { repaired, inDoubt, notices } = await mend(file, { ...options, onMending }).finally(stopListening);
  printNotices(notices);
  if (json) {
    const [repairs, doubts] = [
      listed.filter(({ to }) => to !== undefined),
      listed.filter(({ to }) => to === undefined),
    ];
    console.log(JSON.stringify({ out, repaired, inDoubt, repairs, doubts }, null, 2));
    return;
  }
  console.log(`${counted(repaired, "value")} repaired. The copy is ${out}. Check it: other faults may remain.`);
  if (inDoubt > 0)
    console.log(
      `${counted(inDoubt, "value")} left in doubt. For dates, --dates month-first or --dates day-first says which is meant.`,
    );
}

function describe({ line, recordType, field, fieldName, from, to, why }: Mending): string {
  const shown = (text: string): string => `"${clip(text, VALUE_LENGTH)}"`;
  const change = to === undefined ? `${shown(from)} is left` : `${shown(from)} is now ${shown(to)}`;
  return `Line ${line}, ${recordType} field ${field}${fieldName && ` (${fieldName})`}: ${change}. ${why}`;
}
