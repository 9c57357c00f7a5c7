import type { Input } from "../input/input.ts";
import { recogniseDas } from "./das/recognise.ts";
import { recogniseEdas } from "./edas/recognise.ts";
import type { Recogniser, Recognition } from "./format.ts";
import { recognisePass } from "./pass/recognise.ts";
import { recogniseSrf } from "./srf/recognise.ts";
import { recogniseTrs } from "./trs/recognise.ts";
import { unrecognised } from "./unrecognised.ts";

/** The strictest first. */
const RECOGNISERS: readonly Recogniser[] = [recogniseTrs, recogniseEdas, recogniseSrf, recogniseDas, recognisePass];

/** Tells a file's format from its content, or refuses it. */
export function recognise(input: Input): Recognition {
  for (const recogniser of RECOGNISERS) {
    const recognition = recogniser(input);
    if (recognition !== undefined) return recognition;
  }
  throw unrecognised(input);
}
