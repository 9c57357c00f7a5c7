import type { Format } from "../format.ts";

export const trs: Format = {
  name: "trs",
  title: "TRS",
  files: ["vouchers.csv", "transactions.csv"],
  open: () => Promise.reject(new Error("TRS is not implemented.")),
  catalogue: async () => ({ layouts: [], rules: [] }),
  inspect: () => undefined,
  policyKeys: () => [],
};
