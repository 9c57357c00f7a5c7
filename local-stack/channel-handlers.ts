import { Readable } from "node:stream";
import { bytesOf, type ChannelRequest, type ChannelService } from "./channel.ts";

// These are `requestHandler`s for the SDK's clients, which send through the channel to the local servers.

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
  return {
    async handle(request) {
      const reply = await channel(messageOf("dynamodb", request));
      if (reply === undefined) throw new Error("The local DynamoDB gave no answer.");
      return { response: { ...reply, body: Buffer.from(reply.body.buffer) } };
    },
  };
}

/** What the channel does not serve goes to `http`. */
export function objectHandler(channel: ChannelService, http: SdkHandler): SdkHandler {
  return {
    async handle(request, options) {
      const reply = request.body instanceof Readable ? undefined : await channel(messageOf("s3", request));
      if (reply === undefined) return http.handle(request, options);
      return { response: { ...reply, body: new WholeBody(Buffer.from(reply.body.buffer)) } };
    },
  };
}

function messageOf(
  service: ChannelRequest["service"],
  { method, path, query, headers, body }: SdkRequest,
): ChannelRequest {
  return { service, method, path, query, headers, body: bytesOf(body) };
}
