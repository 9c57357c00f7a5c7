import type { Payee, SrfSettings } from "../../contract/exports.ts";
import type { RequestOf, ResponseOf } from "../../contract/routes.ts";
import { Refusal } from "../../core/refusal.ts";
import type { Key } from "../../ledger/table.ts";
import { mask } from "../../values/mask.ts";
import { table } from "../aws/table.ts";
import { payee } from "./settings-schema.ts";

const KEY: Key = { pk: "export-settings", sk: "srf" };
const SECRETS = ["accountNumber", "tin"];
const PAYEE_FIELDS: Readonly<Record<keyof Payee, string>> = {
  name: "name",
  routingNumber: "routing number",
  accountNumber: "account number",
  tin: "TIN",
};

export function findSettings(): Promise<SrfSettings | undefined> {
  return table().get<SrfSettings>(KEY);
}

export async function readSrfSettings(): Promise<SrfSettings> {
  const settings = await findSettings();
  if (settings !== undefined) return settings;
  throw new Refusal(
    "no-settings",
    "An SRF export needs the agency's ALC and bank, and each AIP's name and bank, and none are saved. " +
      "Give them with --settings FILE; events/samples/srf-settings.json is a sample.",
  );
}

/** Replaces the settings whole, and gives a notice for each payee that this removes or changes. */
export async function saveSettings(settings: SrfSettings): Promise<ResponseOf<"saveSrfSettings">> {
  // A write that is tried again may find its own settings, so the notices of every try are kept.
  const notices = new Set<string>();
  await table().change<SrfSettings>(KEY, (before) => {
    for (const [code, old] of Object.entries(before?.payees ?? {})) {
      const notice = noticeOfReplacement(code, old, settings.payees[code]);
      if (notice !== undefined) notices.add(notice);
    }
    return settings;
  });
  return { settings, ...(notices.size > 0 && { notices: [...notices] }) };
}

function noticeOfReplacement(code: string, old: Payee, next: Payee | undefined): string | undefined {
  const was = withoutSecrets(old);
  if (next === undefined)
    return `The new settings remove payee ${code} (${was.name}, account ${was.accountNumber}). No export pays ${code} until "winnow export payee ${code}" adds it again.`;
  const now = withoutSecrets(next);
  const changes = (Object.keys(PAYEE_FIELDS) as (keyof Payee)[])
    .filter((field) => old[field] !== next[field])
    .map((field) => {
      const to = now[field] === was[field] ? "another that looks the same when masked" : (now[field] ?? "none");
      return `its ${PAYEE_FIELDS[field]} from ${was[field] ?? "none"} to ${to}`;
    });
  return changes.length === 0 ? undefined : `The new settings change payee ${code}: ${changes.join(", and ")}.`;
}

export async function savePayee({ code, ...given }: RequestOf<"savePayee">): Promise<SrfSettings> {
  const first = await readSrfSettings();
  return table().change<SrfSettings>(KEY, (settings = first) => {
    const changed = payee.safeParse({ ...settings.payees[code], ...given });
    if (!changed.success)
      throw new Refusal(
        "bad-request",
        `${code} is a new payee, so it needs a name, a routing number and an account number.`,
      );
    return { ...settings, payees: { ...settings.payees, [code]: changed.data } };
  });
}

/** Returns a copy with its account numbers and TINs masked, to show or to record. */
export function withoutSecrets<T>(value: T): T {
  return JSON.parse(JSON.stringify(value, (key, each) => (SECRETS.includes(key) ? mask(String(each)) : each))) as T;
}
