// Fills a local stack with generated batches of a few made-up insurers, so that every screen of the console has something to show.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileSource, loadReference, submit, WinnowClient, waitForTask } from "../lib/client/index.ts";
import { generateBatch } from "../lib/formats/pass/write/generate.ts";
import { bufferSource } from "../lib/input/source.ts";
import { startLocalStack } from "../local-stack/stack.ts";
import type { LocalStack } from "../local-stack/wiring.ts";

const YEAR = 2027;
const SAMPLES = join(import.meta.dirname, "../events/samples");
/** For each AIP, the share of faulty records in each of its batches. */
const ERROR_RATES: Readonly<Record<string, readonly number[]>> = {
  XX: [0.06, 0.04, 0.045, 0.02, 0.01, 0.008],
  YY: [0.02, 0.03, 0.01],
};
/** The generated policies also grow cotton (0021), which this table lacks. Reprocessing the year then changes their verdicts. */
const COMMODITIES = [
  "Reinsurance Year|Commodity Code",
  ...["0011", "0041", "0051", "0081"].map((code) => `${YEAR}|${code}`),
];

/** Gives one part of an AIP's book of policies. No two parts share a policy. */
function partOf(aip: string, part: number, parts: number, errors: number, records: number): string {
  const lines = [...generateBatch({ records: records * parts, errors, seed: aip.charCodeAt(0), aip, year: YEAR })];
  const isInPart = (line: string): boolean => Number(line.split("|")[3]?.slice(1)) % parts === part;
  return `${lines.filter(isInPart).join("\n")}\n`;
}

/** The last batch of YY fails on purpose, and succeeds when it is replayed. */
export async function startFilledStack(port: number, recordsInBatch: number): Promise<LocalStack> {
  let isFailing = false;
  const stack = await startLocalStack({
    port,
    beforeStep(name) {
      if (isFailing && name === "balance")
        throw new Error("This failure was staged, to show recovery. Replay the batch.");
    },
  });
  try {
    const client = new WinnowClient({ endpoint: stack.endpoint });
    const send = (name: string, text: string): Promise<unknown> =>
      submit(client, bufferSource(Buffer.from(text)), { name });
    const sendBook = async ([aip, rates]: [string, readonly number[]]): Promise<void> => {
      for (const [part, errors] of rates.entries())
        await send(
          `${aip.toLowerCase()}-week-${part + 1}.txt`,
          partOf(aip, part, rates.length, errors, recordsInBatch),
        );
    };
    const sendSamples = async (): Promise<void> => {
      for (const name of ["batch-1.txt", "batch-2.txt", "trs-summary-and-detail.xml"])
        await submit(client, await fileSource(join(SAMPLES, name)), { name });
    };
    await Promise.all([...Object.entries(ERROR_RATES).map(sendBook), sendSamples()]);

    const settings = JSON.parse(readFileSync(join(SAMPLES, "srf-settings.json"), "utf8"));
    settings.payees.YY = { ...settings.payees.XX, name: "SAMPLE CROP INSURER YY", accountNumber: "7000800090" };
    await client.call("saveSrfSettings", { settings });
    const dates = { from: `${YEAR - 1}-07-01`, to: `${YEAR - 1}-07-14` };
    await waitForTask(client, "export-srf", await client.call("startSrfExport", dates));
    const table = bufferSource(Buffer.from(`${COMMODITIES.join("\n")}\n`));
    await loadReference(client, [{ name: `${YEAR}_A00420_Commodity_YTD.txt`, source: table }]);

    isFailing = true;
    await send("yy-late-policy.txt", `YY|${YEAR}|P10|LATE-1|9000001|205|19\n`);
    isFailing = false;
    return stack;
  } catch (error) {
    await stack.close();
    throw error;
  }
}
