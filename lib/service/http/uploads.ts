import type { RequestOf, ResponseOf } from "../../contract/routes.ts";
import { Refusal } from "../../core/refusal.ts";
import { uploadTarget } from "../aws/links.ts";
import { awaitUpload, readUpload, type UploadRecord } from "../batches/uploads.ts";
import { keyIn } from "../runtime/deployment.ts";
import { newId } from "../runtime/runtime.ts";
import type { Caller } from "./caller.ts";

export async function offerUpload(
  { aip, year, name, length, dryRun }: RequestOf<"createUpload"> & Pick<UploadRecord, "dryRun">,
  caller: Caller,
): Promise<ResponseOf<"createUpload">> {
  const uploadId = newId();
  const target = await uploadTarget("uploads", keyIn("uploads", uploadId), length);
  const fromAgency = caller.aip === undefined;
  await awaitUpload({ uploadId, by: caller.arn, fromAgency, aip, year, name, dryRun }, target.expiresAt);
  return { uploadId, ...target };
}

/** Another AIP's upload is answered as if there were none. */
export async function ownUpload(uploadId: string, caller: Caller): Promise<UploadRecord> {
  const upload = await readUpload(uploadId);
  const owner = upload?.arrival?.lane.aip ?? upload?.aip;
  if (upload === undefined || (caller.aip !== undefined && owner !== caller.aip))
    throw new Refusal("not-found", `There is no upload ${uploadId}.`);
  return upload;
}
