// The entry of a thread that runs functions. The cache must be on before the large modules are read.
import { enableCompileCache } from "node:module";

enableCompileCache();
await import("./function-runtime.ts");
