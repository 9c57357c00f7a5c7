import { LAYOUTS } from "./layouts/index.ts";

/** The codes of the built-in record types whose exhibits Winnow lacks. */
export const PROVISIONAL: readonly string[] = LAYOUTS.flatMap(({ code, exhibit }) => (exhibit ? [] : code));
