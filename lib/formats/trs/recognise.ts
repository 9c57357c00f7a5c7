import type { Recogniser } from "../format.ts";

export const recogniseTrs: Recogniser = () => undefined;
