import type { Format } from "../format.ts";

export const das: Format = {
  name: "das",
  title: "DAS",
  files: ["accepted.txt", "rejected.txt", "unknown.txt"],
  open: () => Promise.reject(new Error("DAS is not implemented.")),
  catalogue: async () => ({ layouts: [], rules: [] }),
  inspect: () => undefined,
  policyKeys: () => [],
};
