/** Asks a local stack to treat the caller as this AIP. A deployed API ignores it, and goes by the signature. */
export const ACT_AS_HEADER = "x-winnow-as";
