import type { ExtractDefinition } from "../../contract/exports.ts";
import { Refusal } from "../../core/refusal.ts";
import type { Key } from "../../ledger/table.ts";
import { table } from "../aws/table.ts";

const DEFINITIONS = "extract-definitions";

const keyOf = (name: string): Key => ({ pk: DEFINITIONS, sk: name });

/** Lists the extract definitions in the order of their names. */
export function listDefinitions(): Promise<ExtractDefinition[]> {
  return table().list<ExtractDefinition>(DEFINITIONS);
}

/** Saves a definition, replacing any that has the same name. */
export async function saveDefinition(definition: ExtractDefinition): Promise<void> {
  await table().change(keyOf(definition.name), () => definition);
}

export async function removeDefinition(name: string): Promise<void> {
  if ((await table().get(keyOf(name))) === undefined)
    throw new Refusal("not-found", `There is no extract definition named ${name}.`);
  await table().remove(keyOf(name));
}
