import * as z from "zod/mini";
import { AREAS } from "../runtime/deployment.ts";

const notification = z.union([
  z.object({ Records: z.array(z.object({ s3: z.object({ object: z.object({ key: z.string() }) }) })) }),
  // S3 sends this once, when the notification is set up.
  z.object({ Event: z.literal("s3:TestEvent") }),
]);

/** Returns the uploads that an S3 notification reports. */
export function uploadsIn(messageBody: string): string[] {
  const message = notification.parse(JSON.parse(messageBody));
  if (!("Records" in message)) return [];
  const { prefix } = AREAS.uploads;
  const keys = message.Records.map(({ s3 }) => decodeURIComponent(s3.object.key.replaceAll("+", " ")));
  return keys.filter((key) => key.startsWith(prefix)).map((key) => key.slice(prefix.length));
}
