import { readFile } from "node:fs/promises";
import type { WinnowClient } from "../../../lib/client/client.ts";
import type { ExtractDefinition, ExtractSelection, Payee, SrfSettings } from "../../../lib/contract/exports.ts";
import type { Definitions, ResponseOf } from "../../../lib/contract/routes.ts";
import { Refusal } from "../../../lib/core/refusal.ts";
import { printNotices } from "../../text.ts";
import { withService } from "./connect.ts";
import { print, table } from "./output.ts";
import type { ServiceOptions } from "./service-command.ts";

export interface CriteriaOptions extends Pick<ExtractSelection, "type" | "pii" | "accessGroup"> {
  readonly alc?: readonly string[];
  readonly inputSystem?: readonly string[];
}

export function criteriaOf({ type, alc, inputSystem, pii, accessGroup }: CriteriaOptions): ExtractSelection {
  return { type, alcs: alc, inputSystems: inputSystem, pii, accessGroup };
}

/** Reads a settings file as JSON. It is the service that validates the content. */
export async function readSettingsFile(path: string): Promise<SrfSettings> {
  try {
    return JSON.parse(await readFile(path, "utf8").then((text) => text.replace(/^\uFEFF/, ""))) as SrfSettings;
  } catch (cause) {
    // A syntax error's own message quotes the file, which holds account numbers.
    const why = cause instanceof SyntaxError ? "it is not JSON" : (cause as Error).message;
    throw new Refusal("bad-settings", `Cannot read settings from ${path}: ${why}.`, { cause });
  }
}

/** Saves the settings, and says at once which payees that removed or changed. */
export async function replaceSettings(
  client: WinnowClient,
  given: SrfSettings,
): Promise<ResponseOf<"saveSrfSettings">> {
  const saved = await client.call("saveSrfSettings", { settings: given });
  printNotices(saved.notices ?? []);
  return saved;
}

export async function savePayee(code: string, options: ServiceOptions & Partial<Payee>): Promise<void> {
  const { name, routingNumber, accountNumber, tin } = options;
  const saved = await withService(options, {}, ({ client }) =>
    client.call("savePayee", { code, name, routingNumber, accountNumber, tin }),
  );
  print(options, saved, () => [`Payee ${code}:`, ...JSON.stringify(saved.settings.payees[code], null, 2).split("\n")]);
}

export async function settings(path: string | undefined, options: ServiceOptions): Promise<void> {
  const given = path === undefined ? undefined : await readSettingsFile(path);
  const shown = await withService(options, { creates: path !== undefined }, ({ client }) =>
    given === undefined ? client.call("getSrfSettings", {}) : replaceSettings(client, given),
  );
  print(options, shown, () =>
    shown.settings === null
      ? ["No settings are saved. events/samples/srf-settings.json is a sample."]
      : JSON.stringify(shown.settings, null, 2).split("\n"),
  );
}

export async function define(
  name: string,
  options: ServiceOptions & CriteriaOptions & Pick<ExtractDefinition, "frequency">,
): Promise<void> {
  const definition = { ...criteriaOf(options), name, frequency: options.frequency };
  show(
    options,
    await withService(options, { creates: true }, ({ client }) => client.call("saveDefinition", { definition })),
  );
}

export async function undefine(name: string, options: ServiceOptions): Promise<void> {
  show(options, await withService(options, {}, ({ client }) => client.call("removeDefinition", { name })));
}

export async function definitions(options: ServiceOptions): Promise<void> {
  show(options, await withService(options, {}, ({ client }) => client.call("listDefinitions", {})));
}

function show(options: ServiceOptions, saved: Definitions): void {
  const rows = saved.definitions.map(({ name, frequency, type, alcs, inputSystems, pii }) => [
    name,
    frequency,
    type,
    alcs?.join(", ") || "all",
    inputSystems?.join(", ") || "all",
    pii ? "yes" : "no",
  ]);
  print(options, saved, () =>
    rows.length === 0
      ? ["No extract is saved."]
      : table(["Name", "Frequency", "Type", "ALCs", "Input systems", "PII"], rows),
  );
}
