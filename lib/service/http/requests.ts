import * as z from "zod/mini";
import type { RequestOf, RouteName } from "../../contract/routes.ts";
import { definitionSchema, selectionSchema } from "../../formats/trs/write/extract/selection.ts";
import { payee, srfSettings } from "../exports/settings-schema.ts";

/** This is the most that S3 takes in one PUT. */
const MOST_UPLOAD_BYTES = 5 * 1024 ** 3;
/** The upload URLs of this many files fit in a Lambda's reply, with room to spare. */
const MOST_REFERENCE_FILES = 500;

/** In a path or a query string, a number comes as text. */
function whole(least: number, most: number): z.ZodMiniType<number> {
  const digits = (value: unknown): unknown =>
    typeof value === "string" && /^\d+$/.test(value) ? Number(value) : value;
  return z.pipe(z.transform(digits), z.int().check(z.gte(least), z.lte(most)));
}

const text = (most: number): z.ZodMiniString<string> => z.string().check(z.trim(), z.minLength(1), z.maxLength(most));
const flag = z.union([z.boolean(), z.stringbool()]);
const id = z.string().check(z.regex(/^[\w-]{1,64}$/));
const length = whole(0, MOST_UPLOAD_BYTES);
const aipCode = z.string().check(z.regex(/^[A-Z0-9]{2}$/, "expected two capital letters or digits"));
/** The agency's lanes have names of three letters, and a file that names nobody goes in lane `00` of year 0. */
const aip = z.string().check(z.regex(/^[A-Z0-9]{2,3}$/, "expected a code such as XX"));
const year = whole(0, 9999);

const lanes = { aip: z.optional(aip), year: z.optional(year) };
const oneYear = { aip: z.optional(aip), year };
const address = { aip, year, number: whole(1, 99_999_999) };
const paging = { limit: z.optional(whole(1, 1000)), cursor: z.optional(text(200)) };
const date = z.iso.date("expected a date as YYYY-MM-DD");
const exportKind = z.enum(["srf", "trs"]);
const email = z.pipe(
  z.string().check(z.trim(), z.toLowerCase(), z.maxLength(254)),
  z.email("expected an email address"),
);
const nothing = z.strictObject({});
const upload = z.strictObject({
  aip: z.optional(aipCode),
  year: z.optional(whole(1000, 9999)),
  length,
  name: z.optional(text(255)),
});
const selection = {
  batch: z.optional(address.number),
  policy: z.optional(text(200)),
  recordType: z.optional(text(64)),
  key: z.optional(text(200)),
};
const srfDates = { from: date, to: date, date: z.optional(date) };
const inOrder = z.refine<{ from: string; to: string }>(
  ({ from, to }) => from <= to,
  "The last date is before the first",
);
const cursorOf = (form: RegExp): z.ZodMiniType<string | undefined> =>
  z.optional(z.string().check(z.regex(form, "expected the cursor of the page before")));

export const REQUESTS: { readonly [N in RouteName]: z.ZodMiniType<RequestOf<N>> } = {
  createUpload: upload,
  getUpload: z.strictObject({ uploadId: id }),
  listBatches: z.strictObject({ ...lanes, ...paging, unfinished: z.optional(flag) }),
  getBatch: z.strictObject(address),
  listLanes: z.strictObject(lanes),
  getPolicy: z.strictObject({ ...lanes, key: text(200), cursor: z.optional(z.string().check(z.regex(/^\d{1,9}$/))) }),
  createDryRun: upload,
  getDryRun: z.strictObject({ uploadId: id }),
  getBatchUpload: z.strictObject(address),
  listFindings: z.strictObject({
    ...address,
    limit: paging.limit,
    cursor: cursorOf(/^\d{1,15}$/),
    rule: z.optional(whole(0, 9_999_999_999)),
    search: z.optional(text(200)),
  }),
  getStatus: z.strictObject(lanes),
  listOutstanding: z.strictObject({ ...lanes, ...selection, limit: paging.limit, cursor: cursorOf(/^\d+\.\d+\.\d+$/) }),
  dismiss: z
    .strictObject({ ...lanes, ...selection, all: z.optional(flag), reason: text(500) })
    .check(
      z.refine(
        ({ all = false, batch, policy, recordType, key }) =>
          all !== ((batch ?? policy ?? recordType ?? key) !== undefined),
        "Name a batch, a policy, a record type or a key, or else ask for all",
      ),
    ),
  startStatement: z.strictObject({ what: z.enum(["ledger", "outstanding", "changes", "reference"]), ...lanes }),
  getStatement: z.strictObject({ taskId: id }),
  listSuspensions: nothing,
  getReference: nothing,
  listNotices: nothing,
  getOpenApi: nothing,
  replayBatch: z.strictObject(address),
  replayAll: nothing,
  startRestore: nothing,
  abandonBatch: z.strictObject({ ...address, reason: text(1000) }),
  suspend: z.strictObject({ type: text(64) }),
  resume: z.strictObject({ type: text(64) }),
  createReferenceLoad: z.strictObject({
    files: z
      .array(z.strictObject({ name: text(255), length }))
      .check(z.minLength(1), z.maxLength(MOST_REFERENCE_FILES)),
    taskId: z.optional(id),
  }),
  startReferenceLoad: z.strictObject({ taskId: id }),
  listReferenceHistory: nothing,
  useReference: z.strictObject({ snapshot: id }),
  removeReference: z.strictObject({ name: text(255), year: z.optional(year) }),
  startAudit: z.strictObject(lanes),
  getTask: z.strictObject({ taskId: id }),
  reprocess: z.strictObject({ ...oneYear, restart: z.optional(flag) }),
  getReprocessing: z.strictObject(oneYear),
  startReprocessingReport: z.strictObject(oneYear),
  promote: z.strictObject(oneYear),
  undoPromotion: z.strictObject(oneYear),
  listActions: z.strictObject(paging),
  listPeople: nothing,
  savePerson: z
    .strictObject({
      email,
      role: z.enum(["operator", "aip"]),
      aip: z.optional(aipCode),
      subject: z.optional(text(255)),
    })
    .check(
      z.refine(
        ({ role, aip }) => (role === "aip") === (aip !== undefined),
        'Give "aip" with the role "aip", and with no other',
      ),
    ),
  removePerson: z.strictObject({ email }),
  startSrfExport: z.strictObject({ ...srfDates, requestId: z.optional(id) }).check(inOrder),
  startSrfDryRun: z.strictObject(srfDates).check(inOrder),
  voidExport: z.strictObject({ number: address.number, reason: text(500) }),
  savePayee: z.extend(z.partial(payee), { code: aipCode }),
  startTrsExport: z.strictObject({ selection: selectionSchema, requestId: z.optional(id) }),
  listExports: z.strictObject({ kind: exportKind, ...paging }),
  getExport: z.strictObject({ kind: exportKind, number: address.number }),
  releaseCheck: z.strictObject({ hold: id, reason: text(500) }),
  saveSrfSettings: z.strictObject({ settings: srfSettings }),
  getSrfSettings: nothing,
  saveDefinition: z.strictObject({ definition: definitionSchema }),
  removeDefinition: z.strictObject({ name: id }),
  listDefinitions: nothing,
};
