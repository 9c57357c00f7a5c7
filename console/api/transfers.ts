import type { FileLink, UploadTarget } from "../../lib/contract/resources.ts";
import { offline, Problem } from "./problem.ts";

const ATTEMPTS = 4;
const ALREADY_THERE = 412;

/** Returns the status, or 0 if no answer came. `fetch` cannot tell how much has been sent. */
function put({ url, headers }: UploadTarget, file: Blob, onProgress?: (share: number) => void): Promise<number> {
  return new Promise((resolve) => {
    const request = new XMLHttpRequest();
    request.open("PUT", url);
    for (const [name, value] of Object.entries(headers))
      if (name.toLowerCase() !== "content-length") request.setRequestHeader(name, value);
    request.upload.addEventListener("progress", ({ loaded, total }) => onProgress?.(loaded / Math.max(total, 1)));
    request.addEventListener("loadend", () => resolve(request.status));
    // A slice has no type, so the browser adds no header that was not signed.
    request.send(file.slice());
  });
}

/** Sends a file to a presigned address, which works once and needs no session. */
export async function upload(target: UploadTarget, file: Blob, onProgress?: (share: number) => void): Promise<void> {
  for (let attempt = 1; ; attempt++) {
    const status = await put(target, file, onProgress);
    // A file that is already there came by an earlier attempt, whose answer was lost.
    if (status === 200 || status === ALREADY_THERE) return;
    const mayPass = status === 0 || status === 409 || status >= 500;
    if (mayPass && attempt < ATTEMPTS) await new Promise((resolve) => setTimeout(resolve, 200 * 3 ** attempt));
    else
      throw status === 0 ? offline() : new Problem("upload-refused", `The upload was refused with status ${status}.`);
  }
}

export async function fetchFile({ name, url }: FileLink): Promise<File> {
  const lost = (): never => {
    throw offline();
  };
  const response = await fetch(url, { cache: "no-store" }).catch(lost);
  if (!response.ok)
    throw new Problem("download-refused", `The download of ${name} failed with status ${response.status}.`);
  return new File([await response.blob().catch(lost)], name);
}

export function linkTo(files: readonly FileLink[], name: string): FileLink {
  const link = files.find((file) => file.name === name);
  if (link === undefined) throw new Problem("not-found", `There is no file named ${name} among the results.`);
  return link;
}

/** Saves a file among the user's downloads. Its type keeps a page, such as report.html, from running in this origin. */
export function save(name: string, content: Blob): void {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** The link's answer is an attachment, so the browser saves it and the page stays as it is. */
export function download({ url }: FileLink): void {
  Object.assign(document.createElement("a"), { href: url, target: "_blank", rel: "noopener" }).click();
}
