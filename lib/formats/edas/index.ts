import type { Format } from "../format.ts";

export const edas: Format = {
  name: "edas",
  title: "eDAS",
  files: ["response.xml"],
  open: () => Promise.reject(new Error("eDAS is not implemented.")),
  catalogue: async () => ({ layouts: [], rules: [] }),
  inspect: () => undefined,
  policyKeys: () => [],
};
