/** This version is recorded with every batch. Raise it with any change that can alter a verdict. */
export const RULE_SET = "2";
