import type { People, Person, PersonRequest } from "../../contract/people.ts";
import { Refusal } from "../../core/refusal.ts";
import type { Key } from "../../ledger/table.ts";
import { table } from "../aws/table.ts";
import { now } from "../runtime/runtime.ts";

const PEOPLE = "people";

/** This is an account at the OpenID provider, as its ID token describes it. */
export interface Account {
  readonly issuer: string;
  readonly subject: string;
  readonly email?: string | undefined;
  readonly emailVerified: boolean;
  readonly name?: string | undefined;
}

function keyOf(email: string): Key {
  return { pk: PEOPLE, sk: email };
}

export async function listPeople(): Promise<People> {
  return { people: await table().list<Person>(PEOPLE) };
}

/** Adds a person, or changes a person's role. `by` is the operator who asks. */
export async function savePerson({ email, role, aip, subject }: PersonRequest, by: string): Promise<People> {
  if (email === by && role !== "operator") throw ownRole();
  const { people } = await listPeople();
  const other = people.find((each) => subject !== undefined && each.subject === subject && each.email !== email);
  if (other) throw new Refusal("conflict", `That subject already belongs to ${other.email}.`);

  const added = { email, addedBy: by, addedAt: now().toISOString() };
  await table().change<Person>(keyOf(email), (person) => {
    if (subject !== undefined && person?.issuer !== undefined && person.subject !== subject) {
      throw new Refusal("conflict", `${email} has signed in with another account. Remove them, and add them again.`);
    }
    return { ...added, ...person, role, aip, subject: subject ?? person?.subject };
  });
  return listPeople();
}

export async function removePerson(email: string, by: string): Promise<People> {
  if (email === by) throw ownRole();
  // A mistyped address must not look like a removal.
  if ((await table().get(keyOf(email))) === undefined) throw new Refusal("not-found", `${email} has no role.`);
  await table().remove(keyOf(email));
  return listPeople();
}

function ownRole(): Refusal {
  return new Refusal("conflict", "You cannot give up your own role as an operator. Ask another operator.");
}

/**
 * Finds the person whom an account stands for. The first account to come with a person's verified address, or with
 * the subject that an operator gave, is tied to that person. After that the address no longer matters.
 */
export async function personOf(account: Account): Promise<Person | undefined> {
  const { issuer, subject, name } = account;
  const { people } = await listPeople();
  const isTied = (person: Person): boolean => person.issuer === issuer && person.subject === subject;
  const tied = people.find(isTied);
  if (tied) return tied;

  const awaits = (person: Person): boolean =>
    person.issuer === undefined &&
    (person.subject === undefined
      ? account.emailVerified && person.email === account.email
      : person.subject === subject);
  const awaiting = people.find(awaits);
  if (awaiting === undefined) return undefined;
  const firstSignedInAt = now().toISOString();
  return table().change<Person>(keyOf(awaiting.email), (person) => {
    if (person !== undefined && isTied(person)) return person;
    if (person !== undefined && awaits(person)) return { ...person, issuer, subject, name, firstSignedInAt };
    throw new Refusal("forbidden", "Your role has just been changed. Load the page again.");
  });
}
