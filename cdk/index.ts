// This is the entry point of `winnow-pass/cdk`.
export type { ConsoleOptions, WinnowOptions, WinnowProps } from "./props.ts";
export { Winnow } from "./winnow.ts";
