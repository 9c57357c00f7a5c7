import { LAYOUTS } from "./layouts/index.ts";

/** These are the codes of the built-in record types whose exhibits Winnow lacks. */
export const PROVISIONAL: readonly string[] = LAYOUTS.flatMap(({ code, exhibit }) => (exhibit ? [] : code));
