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

interface Sent {
  readonly uploadId: string;
  readonly parcel: Parcel;
}

interface Sending {
  /** The file of the latest upload, however that went. */
  readonly file?: File | undefined;
  /** From 0 to 1, while the upload lasts. */
  readonly share?: number | undefined;
  readonly error?: Error | undefined;
  /** The last batch and the last dry run that arrived. */
  readonly submitted?: Sent;
  readonly tried?: Sent;
}

export const sending = new Store<Sending>({});

addEventListener("beforeunload", (event) => sending.state.share !== undefined && event.preventDefault());

/** A failed upload may have arrived all the same. The next attempt uses its address, which takes one file only. */
let unsettled: { readonly parcel: Parcel; readonly target: ResponseOf<"createUpload"> } | undefined;

async function deliver(parcel: Parcel, dryRun: boolean): Promise<string> {
  const { file, aip, year } = parcel;
  const earlier = unsettled?.parcel;
  const isAgain = !dryRun && earlier?.file === file && earlier.aip === aip && earlier.year === year;
  let target = isAgain ? unsettled?.target : undefined;
  if (target && Date.parse(target.expiresAt) < Date.now()) {
    if ((await call("getUpload", { uploadId: target.uploadId })).batch) return target.uploadId;
    target = undefined;
  }
  const request = { aip, year, name: file.name.slice(-255), length: file.size };
  target ??= await call(dryRun ? "createDryRun" : "createUpload", request);
  if (!dryRun) unsettled = { parcel, target };
  await upload(target, file, (share) => sending.update({ share }));
  return target.uploadId;
}

/** Returns the upload's ID, or nothing if it failed or another is under way. */
export async function sendFile(parcel: Parcel, dryRun: boolean): Promise<string | undefined> {
  if (sending.state.share !== undefined) return undefined;
  sending.update({ file: parcel.file, share: 0, error: undefined });
  const keepAlive = setInterval(() => staySignedIn().catch(() => undefined), KEEP_ALIVE_MS);
  try {
    const sent = { uploadId: await deliver(parcel, dryRun), parcel };
    if (!dryRun) unsettled = undefined;
    sending.update(dryRun ? { tried: sent } : { submitted: sent });
    return sent.uploadId;
  } catch (error) {
    sending.update({ error: error as Error });
    return undefined;
  } finally {
    clearInterval(keepAlive);
    sending.update({ share: undefined });
  }
}
