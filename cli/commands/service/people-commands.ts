import type { Command } from "commander";
import { parseAip } from "../../options.ts";
import { serviceCommand } from "./service-command.ts";

export function addPeopleCommands(program: Command): void {
  const people = program.command("people").description("say who may sign in to the console, and as what");
  serviceCommand(people, "list", "list the people who have a role").action(async (options) =>
    (await import("./people.ts")).listPeople(options),
  );
  serviceCommand(people, "add <email>", "give a person a role, in place of any that they have")
    .option("--operator", "make them an operator")
    .option("--aip <XX>", "let them file for this AIP", parseAip)
    .option("--subject <id>", "their ID at the OpenID provider, if it does not verify email addresses")
    .action(async (email, options) => (await import("./people.ts")).addPerson(email, options));
  serviceCommand(people, "remove <email>", "take a person's role away, at once").action(async (email, options) =>
    (await import("./people.ts")).removePerson(email, options),
  );
}
