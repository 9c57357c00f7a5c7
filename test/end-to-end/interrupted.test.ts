import { once } from "node:events";
import { expect, it } from "vitest";
import { WinnowClient } from "../../lib/client/index.ts";
import { upload } from "../../lib/client/transfers.ts";
import { startLocalStack } from "../../local-stack/stack.ts";
import { prepayments, sourceOf } from "./batches.ts";
import { scratchFolder, winnow } from "./command.ts";

const { path, write } = scratchFolder();

/** Uploads a batch, and stops the stack just before the given step. */
async function interruptBefore(step, state) {
  const { promise: reached, resolve } = Promise.withResolvers();
  const stack = await startLocalStack({
    state,
    async beforeStep(name, _event, closing) {
      if (name !== step) return;
      resolve();
      if (!closing.aborted) await once(closing, "abort");
      closing.throwIfAborted();
    },
  });
  const source = sourceOf(prepayments("QA", ["FIRST"]));
  await upload(
    await new WinnowClient({ endpoint: stack.endpoint }).call("createUpload", { length: source.size }),
    source,
  );
  await reached;
  await stack.close();
}

it("replays an upload whose event was lost with its process", async () => {
  await interruptBefore("intake", path("lost"));
  const { status, json } = await winnow(["replay", "--all", "--state", path("lost"), "--json"]);
  expect({ status, json }).toMatchObject({ status: 0, json: { batches: [{ number: 1, status: "accepted" }] } });
});

it("finishes an interrupted batch before the next one, with no replay asked for", async () => {
  await interruptBefore("commit", path("next"));
  const file = write("second.txt", prepayments("QA", ["SECOND"]));
  const { json } = await winnow(["submit", file, "--state", path("next"), "--out", path("out"), "--json"]);
  expect(json).toMatchObject({ batch: { number: 2 }, recordTypes: { P10: { yearToDate: 2 } } });
});
