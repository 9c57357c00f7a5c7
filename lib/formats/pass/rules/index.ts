import { i65Rules } from "./i65.ts";
import { provisionalIndemnityRules } from "./indemnities.ts";
import { p10Rules } from "./p10.ts";
import { p12Rules } from "./p12.ts";
import { p14Rules } from "./p14.ts";
import { p20Rules } from "./p20.ts";
import { p20aRules } from "./p20a.ts";
import { p24Rules } from "./p24.ts";
import { p48Rules } from "./p48.ts";
import { p49Rules } from "./p49.ts";
import { p16Rules } from "./premiums.ts";
import type { PassRule } from "./rule.ts";

export const RULES: readonly PassRule[] = [
  p48Rules,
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
