import type { Recogniser } from "../format.ts";

export const recogniseSrf: Recogniser = () => undefined;
