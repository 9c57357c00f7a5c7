import { createHash, createHmac } from "node:crypto";
import { SignatureV4 } from "@smithy/signature-v4";
import { Refusal } from "../core/refusal.ts";

export type Signer = (
  url: URL,
  method: string,
  headers: Record<string, string>,
  body?: string,
) => Promise<Record<string, string>>;

/** Signs for API Gateway. With no credentials given, it finds them as the AWS CLI does. */
export async function signerFor(endpoint: URL, region?: string, given?: () => Promise<Credentials>): Promise<Signer> {
  const [, regionOfHost] = /\.execute-api\.([a-z0-9-]+)\./.exec(endpoint.hostname) ?? [];
  const signingRegion = region ?? regionOfHost ?? process.env.AWS_REGION ?? process.env.AWS_DEFAULT_REGION;
  if (!signingRegion) throw new Refusal("no-region", `Set AWS_REGION to the region of ${endpoint.origin}.`);

  // Without a region, a profile's role would be assumed in us-east-1, which knows no role of GovCloud's.
  const options = { parentClientConfig: { region: signingRegion } };
  const provider = given ?? (await import("@aws-sdk/credential-provider-node")).defaultProvider(options);
  const credentials = (): Promise<Credentials> =>
    provider().catch((cause: Error) => {
      const remedy = "Set AWS_PROFILE to a profile that assumes your Winnow role.";
      throw new Refusal("no-credentials", `No AWS credentials could be had (${cause.message}). ${remedy}`, { cause });
    });
  const signature = new SignatureV4({ service: "execute-api", region: signingRegion, credentials, sha256: Sha256 });

  return async (url, method, headers, body) => {
    const { protocol, hostname, host, pathname: path } = url;
    const query = Object.fromEntries(url.searchParams);
    return (await signature.sign({ method, protocol, hostname, path, query, headers: { ...headers, host }, body }))
      .headers;
  };
}

/** This class wraps node's SHA-256 in the shape that the signer wants. */
class Sha256 {
  readonly #hash: ReturnType<typeof createHash | typeof createHmac>;

  constructor(secret?: string | ArrayBuffer | ArrayBufferView) {
    this.#hash = secret ? createHmac("sha256", secret as Uint8Array) : createHash("sha256");
  }

  update(data: string | ArrayBuffer | ArrayBufferView): void {
    this.#hash.update(data as Uint8Array);
  }

  async digest(): Promise<Uint8Array> {
    return this.#hash.digest();
  }
}

export interface Credentials {
  readonly accessKeyId: string;
  readonly secretAccessKey: string;
  readonly sessionToken?: string;
}
