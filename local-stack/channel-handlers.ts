import { randomUUID } from "node:crypto";
import { rmSync, writeFile } from "node:fs";
import { join } from "node:path";
import { Readable } from "node:stream";
import { promisify } from "node:util";
import type { ChannelReply, ChannelRequest, ChannelService } from "./channel.ts";

// These are `requestHandler`s for the SDK's clients, which send through the channel to the local servers.

const MOST_COPIED_BYTES = 64 * 1024;

interface SdkRequest extends Omit<ChannelRequest, "service" | "body"> {
  readonly body?: string | Uint8Array;
}

export interface SdkHandler {
  handle(request: SdkRequest, options?: object): Promise<{ response: object }>;
}

/** The SDK wants an object's body as a stream. This one is in memory already. */
export class WholeBody extends Readable {
  readonly bytes: Buffer;

  constructor(bytes: Buffer) {
    super();
    this.bytes = bytes;
  }

  override _read(): void {
    this.push(this.bytes);
    this.push(null);
  }
}

export function tableHandler(channel: ChannelService): SdkHandler {
  const decoder = new TextDecoder();
  return {
    async handle({ method, path, query, headers, body: sent = "" }) {
      const body = typeof sent === "string" ? sent : decoder.decode(sent);
      const reply = await channel({ service: "dynamodb", method, path, query, headers, body });
      if (reply === undefined) throw new Error("The local DynamoDB gave no answer.");
      return { response: { ...reply, body: bytesOf(reply) } };
    },
  };
}

/** `drafts` is the folder in which the local S3 keeps its drafts. What the channel does not serve goes to `http`. */
export function objectHandler(channel: ChannelService, drafts: string, http: SdkHandler): SdkHandler {
  const send = async ({ method, path, query, headers, body = "" }: SdkRequest): Promise<ChannelReply | undefined> => {
    const request = { service: "s3", method, path, query, headers } as const;
    if (typeof body === "string") return channel({ ...request, body });
    // A message would carry the whole of a buffer, however little of it the body is.
    if (body.length <= MOST_COPIED_BYTES) return channel({ ...request, body: new Uint8Array(body) });
    const draft = join(drafts, randomUUID());
    try {
      await promisify(writeFile)(draft, body);
    } catch (error) {
      rmSync(draft, { force: true });
      throw error;
    }
    return channel({ ...request, body: { draft } });
  };
  return {
    async handle(request, options) {
      const reply = request.body instanceof Readable ? undefined : await send(request);
      if (reply === undefined) return http.handle(request, options);
      return { response: { ...reply, body: new WholeBody(bytesOf(reply)) } };
    },
  };
}

function bytesOf({ body }: ChannelReply): Buffer {
  return typeof body === "string" ? Buffer.from(body) : Buffer.from(body);
}
