import type { SrfSettings } from "../../contract/exports.ts";
import type { RequestOf } from "../../contract/routes.ts";
import { Refusal } from "../../core/refusal.ts";
import type { Key } from "../../ledger/table.ts";
import { mask } from "../../values/mask.ts";
import { table } from "../aws/table.ts";
import { payee } from "./settings-schema.ts";

const KEY: Key = { pk: "export-settings", sk: "srf" };
const SECRETS = ["accountNumber", "tin"];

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

export function saveSettings(settings: SrfSettings): Promise<SrfSettings> {
  return table().change<SrfSettings>(KEY, () => settings);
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
