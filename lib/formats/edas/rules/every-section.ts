import type { Rule } from "../../../rules/rule.ts";
import { citeOf, rule } from "../../../rules/rule.ts";
import { counted } from "../../../values/words.ts";
import type { LegacyBatch } from "../../legacy/batch.ts";
import {
  CHANGE_FLAG,
  DISBURSEMENT_SECTION,
  layoutOf,
  POLICY_SECTION,
  PROCESS_FLAG,
  RECORD_NUMBER,
  type SectionLayout,
} from "../layouts/tags.ts";
import { RMA_APPROVAL, type Section } from "../read/section.ts";
import { fullKeyOf } from "../settle/book.ts";
import { POLICY_KEYS } from "./policy.ts";
import { picture, required, type SectionContext, type SectionRules } from "./tag-rules.ts";

const NOT_APPLICABLE: ReadonlyMap<string, string> = new Map([
  ["6", "Flag 6 (quote) is only applicable for premium."],
  [
    "8",
    "Flag 8 (cancel) is only applicable for a Livestock crop policy. To remove this section, delete it with flag 3.",
  ],
  [
    "9",
    "Flag 9 (re-instate) is only applicable for a Livestock crop policy. To restore this section, add it with flag 1.",
  ],
]);
const NAMES_SHOWN = 5;

/** Picks the ID for this section type. A rule that both exhibits share has a separate ID in each. */
function idFor(layout: SectionLayout, payment: number, disbursement: number): number {
  return layout === DISBURSEMENT_SECTION ? disbursement : payment;
}

function listed(names: readonly string[]): string {
  return [...new Set(names)].slice(0, NAMES_SHOWN).join(", ");
}

function structureEdits(layout: SectionLayout): Rule<Section, LegacyBatch>[] {
  const known = new Set(layout.tags.map(({ name }) => name));
  const names = ({ sent }: Section): string[] => sent.tags.map(([name]) => name);
  const repeated = (section: Section): string[] =>
    names(section)
      .sort()
      .filter((name, index, sorted) => name === sorted[index - 1]);
  return [
    rule({
      id: idFor(layout, 22400001, 25000001),
      record: layout,
      source: "reading",
      cite: citeOf(layout.exhibit),
      message: `${layout.code} sections are not accepted while their processing is suspended.`,
      holds: (_, { suspended }) => !suspended.includes(layout.code) && !suspended.includes(POLICY_SECTION.code),
    }),
    rule({
      id: idFor(layout, 22400002, 25000002),
      record: layout,
      source: "reading",
      cite: citeOf(layout.exhibit),
      message: `A ${layout.code} may hold only the tags of its exhibit.`,
      note: "A misspelt tag in a modification would otherwise change nothing, and look as if it had.",
      holds: (s) => names(s).every((name) => known.has(name)),
      evidence: (s) => {
        const hidden = names(s).filter((path) => layoutOf(path.slice(path.lastIndexOf("/") + 1)) !== undefined);
        return {
          received: listed([...hidden, ...names(s).filter((name) => !known.has(name))]),
          detail:
            hidden.length === 0
              ? `Those are ${[...known].join(", ")}.`
              : `It holds ${counted(hidden.length, "other section")}, neither judged nor counted. Is an end tag out of place?`,
        };
      },
    }),
    rule({
      id: idFor(layout, 22400003, 25000003),
      record: layout,
      source: "reading",
      cite: citeOf(layout.exhibit),
      message: `A ${layout.code} may hold each tag only once.`,
      holds: (s) => s.sentValues.size === s.sent.tags.length,
      evidence: (s) => ({ received: listed(repeated(s)) }),
    }),
  ];
}

function flagEdits(layout: SectionLayout): Rule<Section, LegacyBatch>[] {
  const { authorization } = layout;
  const needsAuthorization = (s: Section): boolean => s.sent.change === RMA_APPROVAL && s.action !== "retrieve";
  return [
    rule({
      id: idFor(layout, 22400004, 25000004),
      record: layout,
      field: PROCESS_FLAG,
      source: "exhibit",
      cite: `${layout.exhibit}, attribute PROCESS_FLAG`,
      message: "PROCESS_FLAG must be a digit from 1 to 9.",
      note: "It is inherited from the enclosing section, and is 1 by default.",
      holds: (s) => /^[1-9]$/.test(s.sent.process),
    }),
    rule({
      id: idFor(layout, 22400005, 25000005),
      record: layout,
      field: PROCESS_FLAG,
      source: "exhibit",
      cite: `${layout.exhibit}, attribute PROCESS_FLAG`,
      message: `PROCESS_FLAG 6, 8 and 9 do not apply to a ${layout.code}.`,
      holds: (s) => !NOT_APPLICABLE.has(s.sent.process),
      evidence: (s) => ({ detail: NOT_APPLICABLE.get(s.sent.process), expected: "1, 2, 3, 4, 5 or 7" }),
    }),
    rule({
      id: idFor(layout, 22400006, 25000006),
      record: layout,
      field: CHANGE_FLAG,
      source: "exhibit",
      cite: `${layout.exhibit}, attribute CHANGE_FLAG`,
      message: "CHANGE_FLAG must be 1, 2 or 3.",
      note: "It is inherited from the enclosing section, and is 2 by default.",
      holds: (s) => /^[1-3]$/.test(s.sent.change),
    }),
    picture(layout, authorization),
    rule({
      id: idFor(layout, 22407003, 25009003),
      record: layout,
      field: authorization,
      source: "exhibit",
      cite: citeOf(layout.exhibit, authorization),
      message: "AUTHORIZATION_NUM is required, and must be greater than zero, when CHANGE_FLAG is 3 (RMA approval).",
      note: "Each section brings its own: the stored one does not count. A retrieval needs none.",
      reads: [PROCESS_FLAG],
      holds: (s) => !needsAuthorization(s) || Number(s.text(authorization)) > 0,
    }),
    rule({
      id: idFor(layout, 22407004, 25009004),
      record: layout,
      field: authorization,
      source: "exhibit",
      cite: citeOf(layout.exhibit, authorization),
      message: "AUTHORIZATION_NUM may be sent only when CHANGE_FLAG is 3 and PROCESS_FLAG is 1 to 5.",
      note: "The exhibit's exception is for a key with Level of Change 2, and this section has none.",
      reads: [PROCESS_FLAG, CHANGE_FLAG],
      holds: (s) => needsAuthorization(s) || !s.has(authorization),
      evidence: (s) => ({ detail: `They are ${s.sent.change} and ${s.sent.process}.` }),
    }),
  ];
}

function keyEdits(layout: SectionLayout): Rule<Section, SectionContext>[] {
  const isByCrop = layout === DISBURSEMENT_SECTION;
  const namesOne = rule<Section, SectionContext>({
    id: 25001006,
    record: layout,
    field: RECORD_NUMBER,
    source: "reading",
    cite: citeOf(layout.exhibit, RECORD_NUMBER),
    message: "A DISBURSEMENT must name its crop when several crops have its RECORD_NUMBER.",
    note: "Put it in an element that has the CROP_CD and, where that differs too, the LOCATION_COUNTY.",
    reads: [...POLICY_KEYS, PROCESS_FLAG],
    holds: (_, { candidates }) => candidates.length <= 1,
    evidence: (_, { candidates }) => ({ detail: `It could be any of ${listed(candidates.map(fullKeyOf))}.` }),
  });
  return [
    rule({
      id: idFor(layout, 22401004, 25001004),
      record: layout,
      field: RECORD_NUMBER,
      source: "exhibit",
      cite: citeOf(layout.exhibit, RECORD_NUMBER),
      message: `RECORD_NUMBER must be unique among the ${isByCrop ? "crop" : "policy"}'s ${layout.code} sections.`,
      note: `The first section to bring a number keeps it.${isByCrop ? " Where only one of two sections names its crop, they are the same one if they have the same CLAIM_NUMBER." : ""}`,
      reads: POLICY_KEYS,
      holds: (s, { stored }) => s.action !== "add" || stored === undefined,
      evidence: (_, { stored, batch }) => {
        const origin = stored?.firstBatch === batch.number ? "An earlier section" : `Batch ${stored?.firstBatch}`;
        return { detail: `${origin} brought it. To change that one, send PROCESS_FLAG 2.` };
      },
    }),
    rule({
      id: idFor(layout, 22401005, 25001005),
      record: layout,
      field: RECORD_NUMBER,
      source: "reading",
      cite: citeOf(layout.exhibit, RECORD_NUMBER),
      message: `RECORD_NUMBER must name a stored ${layout.code} when PROCESS_FLAG is 2, 3, 5 or 7.`,
      note: "`winnow check` has no history, so there it must come earlier in the same document.",
      reads: [...POLICY_KEYS, PROCESS_FLAG],
      holds: (s, { stored }) => s.action === "add" || stored !== undefined,
      evidence: ({ sent }) => (sent.crop === undefined ? undefined : { detail: `Crop ${sent.crop} has none with it.` }),
    }),
    ...(isByCrop ? [namesOne] : []),
  ];
}

type OwnRules = Pick<SectionRules, "result" | "sum" | "unenforceable">;

/** Combines the rules that the two exhibits share with one exhibit's own rules. */
export function sectionRules(layout: SectionLayout, own: OwnRules): SectionRules {
  const data = layout.tags.filter((tag) => tag.level !== undefined && tag !== layout.authorization);
  return {
    sent: [
      ...structureEdits(layout),
      ...flagEdits(layout),
      required(layout, RECORD_NUMBER),
      picture(layout, RECORD_NUMBER),
      rule({
        id: idFor(layout, 22401003, 25001003),
        record: layout,
        field: RECORD_NUMBER,
        source: "exhibit",
        cite: citeOf(layout.exhibit, RECORD_NUMBER),
        message: "RECORD_NUMBER must be greater than zero.",
        holds: (s) => Number(s.key) > 0,
      }),
      ...data.filter(({ kind }) => kind !== "code").map((tag) => picture(layout, tag, (s) => s.bringsValues)),
    ],
    key: keyEdits(layout),
    result: [
      ...data.filter(({ use }) => use === "required").map((tag) => required<SectionContext>(layout, tag)),
      ...own.result,
    ],
    levelOfChange: rule({
      id: idFor(layout, 22400007, 25000007),
      record: layout,
      field: CHANGE_FLAG,
      source: "exhibit",
      cite: `${layout.exhibit}, attribute CHANGE_FLAG`,
      message: "A tag may change only with a CHANGE_FLAG at or above its Level of Change.",
      note: "Every tag but the key has level 2. A tag sent again with its stored value is no change.",
    }),
    sum: own.sum,
    removal: rule({
      id: idFor(layout, 22400008, 25000008),
      record: layout,
      field: PROCESS_FLAG,
      source: "reading",
      cite: `${layout.exhibit}, attribute PROCESS_FLAG`,
      severity: "warning",
      message: `Deleting this ${layout.code} takes its money out of the ledger.`,
      note: "The deletion stands even if a section that was meant to take its place is rejected.",
    }),
    unenforceable: [
      ...own.unenforceable,
      rule({
        id: idFor(layout, 22407005, 25009005),
        record: layout,
        field: layout.authorization,
        source: "exhibit",
        cite: citeOf(layout.exhibit, layout.authorization),
        message: "AUTHORIZATION_NUM must have been given by the Reinsurance Services Division.",
        unenforceable: "Winnow has no list of the numbers given.",
      }),
    ],
  };
}
