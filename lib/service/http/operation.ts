import type { RequestOf, ResponseOf, RouteName } from "../../contract/routes.ts";
import type { Caller } from "./caller.ts";

/**
 * An operation handles one route. The router has already checked that the caller may use it, and confined an AIP to its own
 * data.
 */
export type Operation<N extends RouteName> = (request: RequestOf<N>, caller: Caller) => Promise<ResponseOf<N>>;
