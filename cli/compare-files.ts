import type { Counts, RuleAgreement } from "../lib/learn/compare/agreement.ts";
import { type Comparison, compareReturned } from "../lib/learn/compare/compare.ts";
import { counted, grouped } from "../lib/values/words.ts";
import { EXIT } from "./exit.ts";
import { withMaterials } from "./learning.ts";
import { notCheckedLines, titled } from "./print-summary.ts";
import { columns, folded, printable } from "./text.ts";

export interface CompareFlags {
  readonly reference?: string;
  readonly json?: boolean;
}

const RULES_SHOWN = 20;

/** Runs `winnow compare`, and returns its exit status. */
export async function compareFiles(paths: readonly string[], flags: CompareFlags): Promise<number> {
  const comparison = await withMaterials(paths, flags.reference, ({ files, tables, settings, scratch, show }) =>
    compareReturned(files, {
      tables,
      settings,
      folder: scratch.folder,
      onBatch: (done, batches) => show(`Judging batch ${done + 1} of ${batches}`),
    }),
  );
  console.log(flags.json ? JSON.stringify(comparison, null, 2) : comparisonText(comparison));
  const { records } = comparison;
  return agreed(records) === records.compared + records.notCompared ? EXIT.accepted : EXIT.findings;
}

const agreed = ({ bothAccepted, bothRejected }: Counts): number => bothAccepted + bothRejected;

/** Formats the share that agreed. It rounds down, so that only full agreement reads as 100%. */
function share(counts: Counts): string {
  return counts.compared === 0 ? "-" : `${(Math.floor((1000 * agreed(counts)) / counts.compared) / 10).toFixed(1)}%`;
}

function comparisonText(comparison: Comparison): string {
  const { batches, suspectLayouts, records, winnowRules, rmaRules, notices } = comparison;
  const hint =
    `The layout is probably not yours: most ${suspectLayouts.join(", ")} records failed, so these figures say little of Winnow's rules. ` +
    'Run "winnow layout infer" on the same files with "--out DIR", then compare again with "--reference DIR".';
  const headline = [
    `Winnow agrees with RMA on ${grouped(agreed(records))} of ${counted(records.compared, "record")} (${share(records)}), in ${counted(batches.length, "batch", "batches")}.`,
    records.notCompared > 0 && `${counted(records.notCompared, "other record")} could not be compared.`,
    records.escrowDiffers > 0 &&
      `On ${counted(records.escrowDiffers, "record")} that both rejected, only one recorded escrow (K).`,
  ];
  return [
    suspectLayouts.length > 0 ? folded(hint, "") : [],
    headline.filter((line) => line !== false),
    typeTable(comparison),
    titled("Rejected by Winnow, by its rules (winnow explain RULE says more)", ruleLines(winnowRules, "RMA")),
    titled("Rejected by RMA, by its rules", ruleLines(rmaRules, "Winnow")),
    notCheckedLines(comparison),
    titled(
      "Notices",
      notices.flatMap((notice) => folded(notice, "  ")),
    ),
  ]
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join("\n"))
    .join("\n\n");
}

function typeTable({ recordTypes }: Comparison): string[] {
  const heading = [
    "Type",
    "Agree",
    "Both accepted",
    "Both rejected",
    "Only Winnow rejected",
    "Only RMA rejected",
    "Not compared",
  ];
  const rows = Object.entries(recordTypes).map(([type, counts]) => {
    const { bothAccepted, bothRejected, onlyWinnowRejected, onlyRmaRejected, notCompared } = counts;
    return [
      type,
      share(counts),
      ...[bothAccepted, bothRejected, onlyWinnowRejected, onlyRmaRejected, notCompared].map(grouped),
    ];
  });
  return columns([heading, ...rows]).map((line) => `  ${line}`);
}

function ruleLines(rules: readonly RuleAgreement[], other: string): string[] {
  const lines = rules.slice(0, RULES_SHOWN).flatMap((each) => {
    const { recordType, rule, field, text, consequence, rejected, sameField, examples } = each;
    const name = rule === null ? "with no P99Z" : `rule ${rule}${field > 0 ? `, field ${field}` : ""}`;
    const onField = sameField > 0 ? `, ${grouped(sameField)} on the same field` : "";
    return [
      ...folded(`${recordType} ${name}${text && `: ${text}`}`, "  "),
      `    ${counted(rejected, "record")}. ${other} rejected ${grouped(each.agreed)}${onField}, and accepted ${grouped(rejected - each.agreed)}.`,
      ...(consequence ? [] : examples).map(({ file, line, policy, rmaResult, winnowResult }) =>
        printable(`      ${file}, line ${line}, policy ${policy}: RMA ${rmaResult}, Winnow ${winnowResult}`),
      ),
    ];
  });
  return rules.length > RULES_SHOWN
    ? [...lines, `  …and ${grouped(rules.length - RULES_SHOWN)} more, which --json gives.`]
    : lines;
}
