// `winnow-pass/cdk`
export type { WinnowOptions, WinnowProps } from "./props.ts";
export { Winnow } from "./winnow.ts";
