import { S3Client } from "@aws-sdk/client-s3";
import type { ByteSource } from "../../input/input.ts";
import { S3Store } from "../../storage/s3-store.ts";
import { AREAS, type Area } from "../runtime/deployment.ts";
import { client, variable } from "../runtime/runtime.ts";
import { CLIENT_OPTIONS } from "./client-options.ts";

const s3 = client("s3", () => new S3Client(CLIENT_OPTIONS.s3));

/** Returns the store for an area's bucket. It takes full keys, which `keyIn` makes. */
export function storeOf(area: Area): S3Store {
  return new S3Store(s3(), variable(AREAS[area].bucket));
}

/** Opens an object for reading. Throws `MissingObject` if there is none. */
export async function openObject(area: Area, key: string): Promise<ByteSource & { readonly storedAt: Date }> {
  const store = storeOf(area);
  return { ...(await store.facts(key)), read: (start, end) => store.get(key, { start, end }) };
}
