import type { Format } from "../format.ts";

export const srf: Format = {
  name: "srf",
  title: "SRF",
  files: ["batches.csv"],
  open: () => Promise.reject(new Error("SRF is not implemented.")),
  catalogue: async () => ({ layouts: [], rules: [] }),
  inspect: () => undefined,
  policyKeys: () => [],
};
