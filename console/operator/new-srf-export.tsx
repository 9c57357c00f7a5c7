import { useMutation } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { useLocation } from "wouter";
import type { SrfRequest } from "../../lib/contract/exports.ts";
import { counted } from "../../lib/values/words.ts";
import { call, finished } from "../api/call.ts";
import { Confirm } from "../parts/confirm.tsx";
import { Field, Form } from "../parts/fields.tsx";
import { Busy, Failure } from "../parts/page.tsx";
import { dollarsOf } from "../parts/words.ts";
import { SrfContents } from "./export-page.tsx";

/** An export is offered only beneath its preview. */
export function NewSrfExport(): ReactNode {
  const [, navigate] = useLocation();
  const preview = useMutation({
    async mutationFn(dates: SrfRequest) {
      const { result } = await finished("export-srf", await call("startSrfDryRun", dates));
      // With one ID for each preview, a second click or a retry makes no second export.
      return { made: result, request: { ...dates, requestId: crypto.randomUUID() } };
    },
  });
  const make = async (request: SrfRequest): Promise<void> => {
    const { result } = await finished("export-srf", await call("startSrfExport", request));
    navigate(`/exports/srf/${result.number}`);
  };
  const { made, request } = preview.data ?? {};
  return (
    <div className="card">
      <Form
        submit="Preview"
        busy={preview.isPending}
        onSubmit={(values) =>
          preview.mutate({ from: values("from"), to: values("to"), date: values("date") || undefined })
        }
      >
        <Field label="Checks issued from" name="from" type="date" required />
        <Field label="Checks issued through" name="to" type="date" required />
        <Field label="Voucher date" name="date" type="date" hint="By default, today" />
      </Form>
      {preview.isPending && <Busy doing="Working out what is due" />}
      <Failure error={preview.error} />
      {made && request && (
        <>
          <h3>
            Preview for {request.from} through {request.to}
          </h3>
          <SrfContents made={made} isPreview />
          <Confirm
            button="Make this export"
            look="solid"
            title={`Export ${dollarsOf(made.totalAmount)}?`}
            confirm="Make the export"
            onConfirm={() => make(request)}
          >
            <p>
              The export makes {counted(made.payments.length, "payment")} for checks issued from {request.from} through{" "}
              {request.to}, and no later export pays those checks again. It also takes in any batch that has finished
              since the preview.
            </p>
          </Confirm>
        </>
      )}
    </div>
  );
}
