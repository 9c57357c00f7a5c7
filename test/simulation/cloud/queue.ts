import { MINUTE, SECOND } from "./clock.ts";

const MOST_RECEIVES = 5;
const TEST_EVENT = JSON.stringify({ Service: "Amazon S3", Event: "s3:TestEvent", Bucket: "uploads" });

/** S3's notifications, the queue, and Lambda's polling of it. */
export class Queue {
  deadLetters = [];
  #visible = [];
  #sent = 0;
  #cloud;

  constructor(cloud) {
    this.#cloud = cloud;
    cloud.on("object", ({ bucket, key }) => bucket === "uploads" && this.#notify(key));
  }

  #notify(key) {
    const cloud = this.#cloud;
    // S3 encodes keys. It leaves hyphens alone, but a reader that decodes must cope with any escape.
    const body = JSON.stringify({ Records: [{ s3: { object: { key: key.replace("-", "%2D") } } }] });
    if (cloud.fault("testEvent")) this.#send(TEST_EVENT);
    if (cloud.fault("lostEvent")) return;
    do this.#send(body);
    while (cloud.fault("duplicateEvent"));
  }

  #send(body) {
    const delay = this.#cloud.fault("lateEvent") ? this.#cloud.dice.between(SECOND, 10 * MINUTE) : 50;
    this.#show({ messageId: `message-${++this.#sent}`, body, receives: 0 }, delay);
  }

  #show(message, delay) {
    this.#cloud.clock.after(delay, () => {
      this.#visible.push(message);
      this.#cloud.clock.after(this.#cloud.dice.between(0, 20), () => this.#poll());
    });
  }

  async #poll() {
    const cloud = this.#cloud;
    const taken = this.#visible.splice(0, cloud.dice.between(1, 3));
    if (taken.length === 0) return;
    const Records = cloud.fault("lateEvent") ? cloud.dice.shuffled(taken) : taken;
    const failed = await cloud.invoke("intake", { Records }).then(
      ({ batchItemFailures }) =>
        taken.filter((each) => batchItemFailures.some((f) => f.itemIdentifier === each.messageId)),
      () => taken,
    );
    for (const message of failed) {
      if (++message.receives < MOST_RECEIVES) this.#show(message, 6 * MINUTE);
      else this.deadLetters.push(message);
    }
  }
}
