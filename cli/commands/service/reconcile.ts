import { join } from "node:path";
import { reconcile } from "../../../lib/client/reconcile.ts";
import type { LaneFilter } from "../../../lib/contract/routes.ts";
import { fileSource } from "../../../lib/input/file-source.ts";
import { DIFFERENCES_FILE } from "../../../lib/library/reconcile.ts";
import { counted, grouped } from "../../../lib/values/words.ts";
import { EXIT } from "../../exit.ts";
import { withService } from "./connect.ts";
import { batchName, print } from "./output.ts";
import type { ServiceOptions } from "./service-command.ts";

export async function reconcileFile(
  file: string,
  options: ServiceOptions & LaneFilter & { readonly out: string },
): Promise<void> {
  const source = await fileSource(file);
  const found = await withService(options, {}, ({ client, show }) => {
    show("Comparing the file with the ledger");
    return reconcile(client, source, options.out, options);
  });
  const { through, inFile, inLedger, missing, extra, different, notices } = found;
  const differences = missing + extra + different;
  print(options, { ...found, differences }, () => [
    differences === 0
      ? "RECONCILED: the file and the ledger agree."
      : `${counted(differences, "difference")}: ${grouped(missing)} missing from the ledger, ${grouped(extra)} extra in the ledger, ${grouped(different)} different.`,
    `The file has ${counted(inFile, "record")}, and the ledger has ${grouped(inLedger)} as of batch ${batchName(through)}.`,
    ...(differences === 0 ? [] : [`They are listed in ${join(options.out, DIFFERENCES_FILE)}.`]),
    ...notices,
  ]);
  if (differences > 0) process.exitCode = EXIT.findings;
}
