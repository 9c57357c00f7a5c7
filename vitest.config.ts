import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

/** These need a browser, the shared material or the package registry, and are further steps of .ci/run. */
const FURTHER = process.env.WINNOW_ALL_TESTS ? [] : ["test/{browser,shared,install}/**"];
/** These run the built command or the local stack, so dist/ is brought up to date first. */
const BUILT = "test/{browser,cli,end-to-end,released,shared}/**/*.test.ts";
/** The unit and property tests start no server and no process. They change nothing global, so they share their modules. */
const QUICK = "test/{das,edas,input,ledger,pass,reference,reports,rules,srf,trs,values}/**/*.test.ts";

export default defineConfig({
  test: {
    // The default leaves a core free, which on two cores means one file at a time.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    testTimeout: 120_000,
    hookTimeout: 120_000,
    env: {
      AWS_EC2_METADATA_DISABLED: "true",
      AWS_ACCESS_KEY_ID: "local",
      AWS_SECRET_ACCESS_KEY: "local",
      AWS_REGION: "us-east-1",
    },
    // Code that only the built command runs is in other processes, and is not counted.
    coverage: { include: ["lib/**/*.ts"], reporter: ["text-summary"] },
    projects: [
      { extends: true, test: { name: "quick", include: [QUICK], isolate: false } },
      { extends: true, test: { name: "source", include: ["test/**/*.test.ts"], exclude: [QUICK, BUILT, ...FURTHER] } },
      {
        extends: true,
        test: { name: "built", include: [BUILT], exclude: FURTHER, globalSetup: "test/end-to-end/build-first.ts" },
      },
    ],
  },
});
