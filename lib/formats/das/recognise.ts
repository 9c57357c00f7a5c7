import type { Recogniser } from "../format.ts";

export const recogniseDas: Recogniser = () => undefined;
