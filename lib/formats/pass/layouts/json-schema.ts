import * as z from "zod/mini";
import { layoutFileSchema } from "./layout-file-schema.ts";

/** Returns the JSON Schema of a layout file, which editors use to complete and check one. */
export function layoutJsonSchema(): object {
  return { ...z.toJSONSchema(layoutFileSchema, { io: "input", target: "draft-7" }), title: "Winnow layout file" };
}
