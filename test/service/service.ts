import { expect, onTestFinished } from "vitest";
import { Caller } from "../simulation/cloud/caller.ts";
import { Cloud } from "../simulation/cloud/cloud.ts";

/** The body of a test that runs the real handlers on the simulated cloud, with no faults but those that it makes. */
export function onService(test, environment = {}) {
  return async (...cases) => {
    const cloud = new Cloud({ environment });
    const [operator, xx, yy] = ["operator", "XX", "YY"].map((who) => new Caller(cloud, who));
    onTestFinished(() => expect(cloud.violations).toEqual([]));
    await cloud.clock.until(test({ cloud, operator, xx, yy }, ...cases));
  };
}

/** Makes every matching request fail, until the function that it returns is called. */
export function breakRequests(cloud, matches, error = new Error("Broken by the test.")) {
  return cloud.breakRequests(matches, error);
}

export function addressOf({ aip, year, number }) {
  return { aip, year, number };
}

/** The keys of a policy's accepted records of one type. */
export async function heldKeys(caller, key, type) {
  const { policies } = await caller.call("getPolicy", { key });
  return policies.flatMap(({ records }) =>
    records.filter((record) => record.type === type).map((record) => record.key),
  );
}

export function metricsOf(cloud, name) {
  return cloud.logs.map((line) => JSON.parse(line)).flatMap((line) => (line._aws && name in line ? [line[name]] : []));
}
