import { AGREEMENT_RULES } from "./agreement.ts";
import { HISTORY_RULES } from "./history.ts";
import { STRUCTURE_RULES } from "./structure.ts";
import { VALUE_RULES } from "./values.ts";

/** These are the rules that the reader and the settlement report by name. Those of control totals run by themselves. */
export const RULES = { ...STRUCTURE_RULES, ...VALUE_RULES, ...AGREEMENT_RULES, ...HISTORY_RULES };
