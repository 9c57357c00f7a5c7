import { type ReactNode, useState } from "react";
import type { ResponseOf } from "../../lib/contract/routes.ts";
import { call, useCall } from "../api/call.ts";
import { useSession } from "../api/session.ts";
import { Confirm } from "../parts/confirm.tsx";
import { AIP_INPUT, Choice, Field, type FormValues } from "../parts/fields.tsx";
import { Loaded, Note, Page } from "../parts/page.tsx";
import { Table } from "../parts/table.tsx";
import { timeOf } from "../parts/words.ts";

type Person = ResponseOf<"listPeople">["people"][number];

function save(email: string, values: FormValues): Promise<unknown> {
  const role = values("role") as Person["role"];
  return call("savePerson", { email, role, aip: role === "aip" ? values("aip").toUpperCase() : undefined });
}

export function PeoplePage(): ReactNode {
  const add = (
    <Confirm
      button="Add a person"
      look="solid"
      title="Add a person"
      confirm="Give the role"
      onConfirm={(values) => save(values("email"), values)}
    >
      <Field
        label="Email address"
        name="email"
        type="email"
        required
        hint="They also need an account with the identity provider, under this address."
      />
      <RoleFields />
    </Confirm>
  );
  return (
    <Page
      title="People"
      lead="A person with no role sees nothing. A change takes effect at their next request."
      actions={add}
    >
      {useSession()?.login === "none" && (
        <Note>This Winnow has no login, so these roles apply only once one is turned on.</Note>
      )}
      <Loaded query={useCall("listPeople", {})}>
        {({ people }) => (
          <Table
            caption="People"
            rows={people}
            keyOf={({ email }) => email}
            empty="Nobody has been given a role here."
            columns={[
              { title: "Email address", cell: ({ email }) => email },
              { title: "Name", cell: ({ name }) => name },
              { title: "Role", cell: ({ role, aip }) => (role === "aip" ? `AIP ${aip}` : "Operator") },
              {
                title: "First signed in",
                cell: ({ firstSignedInAt: at }) => (at ? <time>{timeOf(at)}</time> : "Not yet"),
              },
              { title: "Change", cell: (person) => <Changes person={person} /> },
            ]}
          />
        )}
      </Loaded>
    </Page>
  );
}

function Changes({ person }: { readonly person: Person }): ReactNode {
  const { email } = person;
  return (
    <div className="actions">
      <Confirm
        button="Edit"
        subject={email}
        look="link"
        title={`Change the role of ${email}`}
        confirm="Change the role"
        onConfirm={(values) => save(email, values)}
      >
        <RoleFields person={person} />
      </Confirm>
      <Confirm
        button="Remove"
        subject={email}
        look="link"
        title={`Remove ${email}?`}
        confirm="Remove the person"
        dangerous
        onConfirm={() => call("removePerson", { email })}
      >
        <p>They lose this role at once, even if they are signed in. What they did stays in the action log.</p>
      </Confirm>
    </div>
  );
}

function RoleFields({ person }: { readonly person?: Person }): ReactNode {
  const [role, setRole] = useState<string>(person?.role ?? "aip");
  return (
    <>
      <Choice
        label="Role"
        name="role"
        value={role}
        onChange={(event) => setRole(event.target.value)}
        options={[
          ["aip", "Files for one AIP"],
          ["operator", "Operator"],
        ]}
        hint={
          role === "aip" ? "They see that AIP's data alone." : "They see every AIP's data, and may change anything."
        }
      />
      {role === "aip" && <Field label="AIP Code" name="aip" required defaultValue={person?.aip} {...AIP_INPUT} />}
    </>
  );
}
