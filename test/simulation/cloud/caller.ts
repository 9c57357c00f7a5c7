import { ROUTES } from "../../../lib/contract/routes.ts";
import { SECOND } from "./clock.ts";
import { ACCOUNT } from "./cloud.ts";

const METADATA = "x-amz-meta-";

export class ApiError extends Error {
  constructor(status, { code, message }) {
    super(message);
    Object.assign(this, { status, code });
  }
}

export function sessionOf(who) {
  return `arn:aws:sts::${ACCOUNT}:assumed-role/Winnow-${who === "operator" ? who : `aip-${who}`}/session`;
}

/** What API Gateway would hand to the function. */
export function httpEvent(userArn, name, request = {}) {
  const { method, path } = ROUTES[name];
  const asText = (entries) => Object.fromEntries(entries.map(([field, value]) => [field, String(value)]));
  const fields = Object.entries(request).filter(([, value]) => value !== undefined);
  const others = fields.filter(([field]) => !path.includes(`{${field}}`));
  const hasBody = method === "POST" || method === "PUT";
  return {
    routeKey: `${method} ${path}`,
    rawPath: path.replace(/\{(\w+)\}/g, (_, field) => encodeURIComponent(request[field])),
    pathParameters: asText(fields.filter((field) => !others.includes(field))),
    ...(hasBody ? { body: JSON.stringify(Object.fromEntries(others)) } : { queryStringParameters: asText(others) }),
    requestContext: { http: { method }, authorizer: { iam: { userArn } } },
  };
}

/** An AIP or an operator, using the API as a client would. Time must be passing for any of it to finish. */
export class Caller {
  constructor(cloud, who) {
    Object.assign(this, { cloud, who });
  }

  /** Tries again after a fault, and throws an `ApiError` for a refusal. */
  async call(name, request) {
    const event = httpEvent(sessionOf(this.who), name, request);
    for (let tries = 1; ; tries++) {
      const { statusCode, body } = await this.cloud.invoke("api", event).catch(() => ({ statusCode: 503, body: "{}" }));
      this.cloud.demand(body.length <= 6_000_000, `${name} gave more than a Lambda may return.`);
      if (statusCode === 200) return JSON.parse(body);
      if (statusCode < 500 || tries === 100) throw new ApiError(statusCode, JSON.parse(body));
      await this.cloud.clock.sleep(tries * SECOND);
    }
  }

  /** `at` is the time that S3 gives the object, if that is not now. */
  put({ url, headers }, content, at = undefined) {
    const fields = [...new URL(url).searchParams, ...Object.entries(headers)];
    const Metadata = Object.fromEntries(
      fields.filter(([name]) => name.startsWith(METADATA)).map(([name, value]) => [name.slice(METADATA.length), value]),
    );
    this.cloud.s3.PutObject({ ...objectAt(url), Body: content, IfNoneMatch: headers["if-none-match"], Metadata }, at);
  }

  download(files) {
    const bytesAt = ({ Bucket, Key }) => this.cloud.s3.objects.get(`${Bucket}/${Key}`)?.bytes;
    return Object.fromEntries(files.map(({ name, url }) => [name, bytesAt(objectAt(url))?.toString()]));
  }

  async upload(content, request) {
    const target = await this.call("createUpload", { length: Buffer.byteLength(content), ...request });
    this.put(target, content);
    return target.uploadId;
  }

  async poll(name, request, isDone) {
    for (let polls = 1; polls <= 100; polls++) {
      const response = await this.call(name, request);
      if (isDone(response)) return response;
      await this.cloud.clock.sleep(polls * polls * SECOND);
    }
    throw new Error(`${name} never came to an end.`);
  }

  /** Uploads a file, and waits until its batch has gone as far as it can. */
  async submit(content, request) {
    const uploadId = await this.upload(content, request);
    const hasEnded = ({ batch }) => batch?.heldBy || ["finished", "failed", "abandoned"].includes(batch?.state);
    return (await this.poll("getUpload", { uploadId }, hasEnded)).batch;
  }

  async results({ aip, year, number }) {
    return this.download((await this.call("getBatch", { aip, year, number })).files);
  }

  async task(name, request) {
    const { taskId } = await this.call(name, request);
    return this.poll("getTask", { taskId }, ({ state }) => state !== "running");
  }

  async loadReference(contents) {
    const files = Object.entries(contents).map(([name, content]) => ({ name, length: Buffer.byteLength(content) }));
    const { taskId, uploads } = await this.call("createReferenceLoad", { files });
    for (const [index, { name }] of files.entries()) this.put(uploads[index], contents[name]);
    return this.task("startReferenceLoad", { taskId });
  }

  /** Asks for a reprocessing, a promotion or its undoing, and waits until no lane is at work on it. */
  async reprocessing(name, request) {
    await this.call(name, request);
    const isAtRest = ({ lanes }) => lanes.every(({ state }) => ["ready", "promoted", "failed"].includes(state));
    return this.poll("getReprocessing", { year: request.year, aip: request.aip }, isAtRest);
  }
}

function objectAt(url) {
  const [, Bucket, ...key] = new URL(url).pathname.split("/");
  return { Bucket, Key: decodeURIComponent(key.join("/")) };
}
