import type { People } from "../../../lib/contract/people.ts";
import { Refusal } from "../../../lib/core/refusal.ts";
import { withService } from "./connect.ts";
import { print, table } from "./output.ts";
import type { ServiceOptions } from "./service-command.ts";

interface AddOptions extends ServiceOptions {
  readonly operator?: boolean;
  readonly aip?: string;
  readonly subject?: string;
}

export async function listPeople(options: ServiceOptions): Promise<void> {
  printPeople(options, await withService(options, {}, ({ client }) => client.call("listPeople", {})));
}

export async function addPerson(email: string, options: AddOptions): Promise<void> {
  const { operator = false, aip, subject } = options;
  if (operator === (aip !== undefined)) throw new Refusal("bad-usage", "Give one role: --operator, or --aip XX.");
  const person = { email, role: operator ? "operator" : "aip", aip, subject } as const;
  printPeople(
    options,
    await withService(options, { creates: true }, ({ client }) => client.call("savePerson", person)),
  );
}

export async function removePerson(email: string, options: ServiceOptions): Promise<void> {
  printPeople(options, await withService(options, {}, ({ client }) => client.call("removePerson", { email })));
}

function printPeople(options: ServiceOptions, { people }: People): void {
  const rows = people.map(({ email, role, aip, firstSignedInAt = "not yet" }) => [
    email,
    role === "aip" ? `AIP ${aip}` : role,
    firstSignedInAt,
  ]);
  print(options, { people }, () =>
    rows.length > 0
      ? table(["Person", "Role", "First signed in"], rows)
      : ['Nobody has a role. Name the first operator with "winnow people add EMAIL --operator".'],
  );
}
