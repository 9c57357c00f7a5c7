// This is the entry point of a function thread. The compile cache must be on before the large modules are read.
import { enableCompileCache } from "node:module";

enableCompileCache();
await import("./function-runtime.ts");
