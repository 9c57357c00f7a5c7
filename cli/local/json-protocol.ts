import { once } from "node:events";
import { type IncomingMessage, request } from "node:http";
import { text } from "node:stream/consumers";

/** One call in AWS's JSON protocol to a local server. It spares the command the time that loading an SDK client takes. */
export async function callService<T>(url: string, target: string, input: object): Promise<T> {
  const headers = {
    "content-type": "application/x-amz-json-1.0",
    "x-amz-target": target,
    "x-amz-date": "20000101T000000Z",
    authorization: "AWS4-HMAC-SHA256 Credential=local, SignedHeaders=host, Signature=0",
  };
  const sent = request(url, { method: "POST", headers }).end(JSON.stringify(input));
  const [response] = (await once(sent, "response")) as [IncomingMessage];
  const body = await text(response);
  if (response.statusCode !== 200) throw new Error(`${target} failed on the local stack: ${body}`);
  return JSON.parse(body) as T;
}
