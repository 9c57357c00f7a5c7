// The upload that is under way. It goes on while the user looks at other screens.
import type { LaneFilter, ResponseOf } from "../../lib/contract/routes.ts";
import { call } from "../api/call.ts";
import { staySignedIn } from "../api/session.ts";
import { upload } from "../api/transfers.ts";
import { Store } from "../parts/store.ts";

const KEEP_ALIVE_MS = 60_000;

export interface Parcel extends LaneFilter {
  readonly file: File;
}

interface Sending {
  readonly file?: File | undefined;
  /** From 0 to 1, while the upload lasts. */
  readonly share?: number | undefined;
  readonly error?: Error | undefined;
  /** The upload's ID, once the service has the file. */
  readonly sentAs?: string | undefined;
}

export const sending = new Store<Sending>({});

addEventListener("beforeunload", (event) => sending.state.share !== undefined && event.preventDefault());

/** A failed upload may have arrived all the same. The next attempt uses its address, which takes one file only. */
let unsettled: { readonly parcel: Parcel; readonly target: ResponseOf<"createUpload"> } | undefined;

async function deliver(parcel: Parcel): Promise<string> {
  const { file, ...request } = parcel;
  const isAgain = (Object.keys(parcel) as (keyof Parcel)[]).every(
    (field) => unsettled?.parcel[field] === parcel[field],
  );
  let target = isAgain ? unsettled?.target : undefined;
  if (target && Date.parse(target.expiresAt) < Date.now()) {
    if ((await call("getUpload", { uploadId: target.uploadId })).batch) return target.uploadId;
    target = undefined;
  }
  target ??= await call("createUpload", { ...request, name: file.name.slice(-255), length: file.size });
  unsettled = { parcel, target };
  await upload(target, file, (share) => sending.update({ share }));
  return target.uploadId;
}

/** Returns the upload's ID, or nothing if it failed or another is under way. */
export async function sendFile(parcel: Parcel): Promise<string | undefined> {
  if (sending.state.share !== undefined) return undefined;
  sending.update({ file: parcel.file, share: 0, error: undefined, sentAs: undefined });
  const keepAlive = setInterval(() => staySignedIn().catch(() => undefined), KEEP_ALIVE_MS);
  try {
    sending.update({ sentAs: await deliver(parcel) });
    unsettled = undefined;
  } catch (error) {
    sending.update({ error: error as Error });
  }
  clearInterval(keepAlive);
  sending.update({ share: undefined });
  return sending.state.sentAs;
}
