import { useMutation } from "@tanstack/react-query";
import type { ReactNode } from "react";
import type { SrfSettings } from "../../lib/contract/exports.ts";
import { call, useCall } from "../api/call.ts";
import { Problem } from "../api/problem.ts";
import { Confirm, Dialog } from "../parts/confirm.tsx";
import { AIP_INPUT, Field, FileDrop, type FormValues } from "../parts/fields.tsx";
import { Empty, Facts, Failure, Loaded, Section } from "../parts/page.tsx";
import { Table } from "../parts/table.tsx";

/** The service checks the settings in full when they are saved. */
async function readSettings(file: File): Promise<SrfSettings> {
  try {
    const settings: SrfSettings = JSON.parse(await file.text());
    if (Object.values(settings.payees).every(({ name }) => typeof name === "string")) return settings;
  } catch {}
  throw new Problem(
    "bad-settings",
    `${file.name} is not a JSON file of SRF settings, with a named payee for each AIP.`,
  );
}

function Payees({ caption, settings }: { readonly caption: string; readonly settings: SrfSettings }): ReactNode {
  return (
    <Table
      caption={caption}
      rows={Object.entries(settings.payees)}
      columns={[
        { title: "AIP", cell: ([aip]) => aip },
        { title: "Payee", cell: ([, { name }]) => name },
        { title: "Routing number", cell: ([, { routingNumber }]) => String(routingNumber) },
        { title: "Account ends in", cell: ([, { accountNumber }]) => String(accountNumber).slice(-4) },
      ]}
    />
  );
}

function savePayee(values: FormValues): Promise<unknown> {
  const given = ["name", "routingNumber", "accountNumber", "tin"].map((field) => [field, values(field) || undefined]);
  return call("savePayee", { code: values("code").toUpperCase(), ...Object.fromEntries(given) });
}

export function SrfSettingsSection(): ReactNode {
  const reading = useMutation({ mutationFn: readSettings });
  const chosen = reading.data;
  const saved = useCall("getSrfSettings", {});
  const dropped = Object.keys(saved.data?.settings?.payees ?? {}).filter((aip) => chosen?.payees[aip] === undefined);
  return (
    <Section title="Payees and SRF settings">
      <Loaded query={saved}>
        {({ settings }) =>
          settings ? (
            <>
              <Facts
                facts={{
                  "Input system": settings.inputSystem,
                  "Agency Location Code": settings.agencyLocationCode,
                  Method: settings.method.toUpperCase(),
                  BETC: settings.betc,
                }}
              />
              <Payees caption="Payees" settings={settings} />
              <Confirm
                button="Add or change a payee"
                title="Add or change a payee"
                confirm="Save the payee"
                dangerous
                onConfirm={savePayee}
              >
                <p>
                  Later exports pay this AIP's escrow into this account. A field that is left empty keeps its value.
                </p>
                <Field label="AIP Code" name="code" required {...AIP_INPUT} />
                <Field label="Name" name="name" />
                <Field label="Routing number" name="routingNumber" inputMode="numeric" />
                <Field label="Account number" name="accountNumber" />
                <Field label="Taxpayer Identification Number" name="tin" inputMode="numeric" />
              </Confirm>
            </>
          ) : (
            <Empty>No settings are saved. An SRF export needs them.</Empty>
          )
        }
      </Loaded>
      <div className="compact">
        <FileDrop
          label="Settings file"
          hint="It is JSON, as the manual's page on exports describes."
          onFiles={([file]) => reading.mutate(file as File)}
        />
      </div>
      <Failure error={reading.error} />
      {chosen && (
        <Dialog
          title="Replace the SRF settings?"
          confirm="Replace them"
          dangerous
          onClose={reading.reset}
          onConfirm={() => call("saveSrfSettings", { settings: chosen })}
        >
          <p>Later exports pay these accounts. The settings that are saved now are not kept.</p>
          {dropped.length > 0 && (
            <p>
              <b>The file has no payee for {dropped.join(", ")}.</b> An export pays nothing to an AIP with no payee.
            </p>
          )}
          <Payees caption="New payees" settings={chosen} />
        </Dialog>
      )}
    </Section>
  );
}
