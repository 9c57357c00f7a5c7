import type { RequestOf, ResponseOf, RouteName } from "../../contract/routes.ts";
import type { Caller } from "./caller.ts";

/** By the time that one is called, the caller may use the route, and an AIP's request names that AIP. */
export type Operation<N extends RouteName> = (request: RequestOf<N>, caller: Caller) => Promise<ResponseOf<N>>;
