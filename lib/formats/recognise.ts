import type { Input } from "../input/input.ts";
import { recogniseDas } from "./das/read/recognise.ts";
import { recogniseEdas } from "./edas/read/recognise.ts";
import type { Recogniser, Recognition } from "./format.ts";
import { recognisePass } from "./pass/read/recognise.ts";
import { recogniseSrf } from "./srf/read/recognise.ts";
import { recogniseTrs } from "./trs/read/recognise.ts";
import { unrecognised } from "./unrecognised.ts";

/** The recognisers are tried in this order, with the strictest first. */
const RECOGNISERS: readonly Recogniser[] = [recogniseTrs, recogniseEdas, recogniseSrf, recogniseDas, recognisePass];

/** Tells a file's format from its content, or refuses it. */
export function recognise(input: Input): Recognition {
  for (const recogniser of RECOGNISERS) {
    const recognition = recogniser(input);
    if (recognition !== undefined) return recognition;
  }
  throw unrecognised(input);
}
