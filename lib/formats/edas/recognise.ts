import type { Recogniser } from "../format.ts";

export const recogniseEdas: Recogniser = () => undefined;
