import { Readable } from "node:stream";
import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { WinnowClient } from "../../lib/client/client.ts";
import { ServiceFault, send } from "../../lib/client/http.ts";

// Only a deployed endpoint gets the long patience, so the network is replaced, and a wait only moves a fake clock.
vi.mock("../../lib/client/http.ts", async (original) => ({ ...(await original()), send: vi.fn() }));
vi.mock("node:timers/promises", () => ({
  setTimeout: async (milliseconds) => void vi.advanceTimersByTime(milliseconds),
}));
beforeEach(() => void vi.useFakeTimers({ now: 0, toFake: ["Date"] }));
afterEach(() => void vi.useRealTimers());

const DEPLOYED = "https://winnow.invalid";
const credentials = async () => ({ accessKeyId: "KEY", secretAccessKey: "secret" });
const answer = (statusCode, body) => Object.assign(Readable.from([JSON.stringify(body)]), { statusCode });

/** Makes one call to a service that gives what `answerAt` does. `asked` has the second of each request. */
function call(endpoint, answerAt) {
  const asked = [];
  vi.mocked(send).mockImplementation(async () => {
    asked.push(Date.now() / 1000);
    return answerAt(asked.at(-1));
  });
  return { asked, result: new WinnowClient({ endpoint, credentials, region: "us-east-1" }).call("listLanes", {}) };
}

describe("a call to a deployed service", () => {
  it.each([500, 503, 504])("goes on through 59 seconds of status %i", async (status) => {
    const { result } = call(DEPLOYED, (second) => (second < 59 ? answer(status, {}) : answer(200, { lanes: [] })));
    expect(await result).toEqual({ lanes: [] });
  });

  it("gives up at its first fault after a minute, having waited ten seconds at most each time", async () => {
    const { asked, result } = call(DEPLOYED, () => answer(503, { message: "Service Unavailable" }));
    await expect(result).rejects.toMatchObject({ name: "ServiceFault", message: expect.stringContaining("503") });
    expect(asked.filter((second) => second >= 60)).toEqual([asked.at(-1)]);
    expect(Math.max(...asked.slice(1).map((second, index) => second - asked[index]))).toBeLessThanOrEqual(10);
    expect(asked.length).toBeLessThan(20);
  });

  it("gives up after four tries if the address is unknown", async () => {
    const { asked, result } = call(DEPLOYED, () => {
      throw new ServiceFault("Could not reach it.", { cause: { code: "ENOTFOUND" } });
    });
    await expect(result).rejects.toThrow("Could not reach it.");
    expect(asked).toHaveLength(4);
  });
});

it("gives up a call to a local stack after four tries", async () => {
  const { asked, result } = call("http://127.0.0.1:1", () => answer(503, {}));
  await expect(result).rejects.toMatchObject({ name: "ServiceFault" });
  expect(asked).toHaveLength(4);
});
