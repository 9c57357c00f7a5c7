import { I60, I60A, I60B } from "./i60.ts";
import { I65 } from "./i65.ts";
import { P21, P22, P23, P25, P28 } from "./indemnities.ts";
import type { Layout } from "./layout.ts";
import { P09, P15, P19, P26, P27, P55 } from "./opening-fields.ts";
import { P10 } from "./p10.ts";
import { P12 } from "./p12.ts";
import { P14 } from "./p14.ts";
import { P20 } from "./p20.ts";
import { P20A } from "./p20a.ts";
import { P24 } from "./p24.ts";
import { P48 } from "./p48.ts";
import { P49 } from "./p49.ts";
import { P11, P13, P16 } from "./premiums.ts";

/** The layouts are listed in the order of settlement: a type comes after those whose verdicts its rules read. */
export const LAYOUTS: readonly Layout[] = [
  P48,
  P55,
  P09,
  P49,
  P10,
  P14,
  P15,
  P11,
  P13,
  P16,
  P19,
  P26,
  P27,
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
