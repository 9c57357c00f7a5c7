import type { Layout } from "../layout.ts";
import type { PassRule } from "../rule.ts";
import { I60, I60A, I60B } from "./i60.ts";
import { I65 } from "./i65.ts";
import { i65Rules } from "./i65-rules.ts";
import { P21, P22, P23, P25, P28, provisionalIndemnityRules } from "./indemnities.ts";
import { P10, p10Rules } from "./p10.ts";
import { P12, p12Rules } from "./p12.ts";
import { P14, p14Rules } from "./p14.ts";
import { P20, p20Rules } from "./p20.ts";
import { P20A, p20aRules } from "./p20a.ts";
import { P24, p24Rules } from "./p24.ts";
import { P49, p49Rules } from "./p49.ts";
import { P11, P13, P16, p16Rules } from "./premiums.ts";

/** In the order in which they are settled: a type comes after those whose verdicts its rules read. */
export const LAYOUTS: readonly Layout[] = [
  P49,
  P10,
  P14,
  P11,
  P13,
  P16,
  P12,
  P21,
  P22,
  P23,
  P24,
  P25,
  P28,
  P20A,
  P20,
  I60,
  I60A,
  I60B,
  I65,
];

export const RULES: readonly PassRule[] = [
  p49Rules,
  p10Rules,
  p14Rules,
  p16Rules,
  p12Rules,
  provisionalIndemnityRules,
  p24Rules,
  p20aRules,
  p20Rules,
  i65Rules,
].flat();
