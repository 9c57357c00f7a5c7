import { GetObjectCommand, PutObjectCommand, S3Client } from "@aws-sdk/client-s3";
import { getSignedUrl } from "@aws-sdk/s3-request-presigner";
import type { FileLink, UploadTarget } from "../../contract/resources.ts";
import { AREAS, type Area } from "../runtime/deployment.ts";
import { client, countVariable, now, variable } from "../runtime/runtime.ts";

const LINK_SECONDS = 900;
/** A presigned URL expires with the function's credentials, and Lambda does not say how long those have left. */
const MOST_UPLOAD_SECONDS = 3600;

// By default the SDK would sign the checksum of an empty body.
const presigner = client("presigner", () => new S3Client({ requestChecksumCalculation: "WHEN_REQUIRED" }));

/** The length and `If-None-Match` are signed, so the URL takes one file of that length, once. */
export async function uploadTarget(area: Area, key: string, length: number): Promise<UploadTarget> {
  const expiresIn = Math.min(countVariable("uploadSeconds", LINK_SECONDS), MOST_UPLOAD_SECONDS);
  const signingDate = now();
  const headers = { "content-length": String(length), "if-none-match": "*" };
  const put = new PutObjectCommand({
    Bucket: variable(AREAS[area].bucket),
    Key: key,
    ContentLength: length,
    IfNoneMatch: "*",
  });
  const signableHeaders = new Set(Object.keys(headers));
  const url = await getSignedUrl(presigner(), put, { expiresIn, signingDate, signableHeaders });
  return { url, headers, expiresAt: new Date(signingDate.getTime() + expiresIn * 1000).toISOString() };
}

export function fileLinks(area: Area, prefix: string, names: readonly string[]): Promise<FileLink[]> {
  return Promise.all(names.map((name) => fileLink(area, prefix + name, name)));
}

export async function fileLink(area: Area, key: string, name: string): Promise<FileLink> {
  const get = new GetObjectCommand({
    Bucket: variable(AREAS[area].bucket),
    Key: key,
    ResponseContentDisposition: `attachment; filename="${name}"`,
  });
  return { name, url: await getSignedUrl(presigner(), get, { expiresIn: LINK_SECONDS, signingDate: now() }) };
}
