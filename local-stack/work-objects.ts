import { AREAS, type Area, VARIABLES } from "../lib/service/runtime/deployment.ts";
import type { LocalFunction } from "./blueprint.ts";
import type { FolderS3Store } from "./s3/folder-s3-store.ts";

/** Deletes an area's objects from before a time. It stands in for the work bucket's lifecycle rule, and is less patient. */
export function deleteOlder(store: FolderS3Store, { environment }: LocalFunction, area: Area, time: number): void {
  const bucket = environment[VARIABLES[AREAS[area].bucket]] ?? "";
  const { objects } = store.listObjects(bucket, { prefix: AREAS[area].prefix, maxKeys: Number.POSITIVE_INFINITY });
  for (const { key, lastModified } of objects) if (lastModified.getTime() < time) store.deleteObject(bucket, key);
}
