import { EventEmitter } from "node:events";
import { S3Client } from "@aws-sdk/client-s3";
import { CLIENT_OPTIONS } from "../../../lib/service/aws/client-options.ts";
import { stepRetries } from "../../../lib/service/aws/step-retries.ts";
import { FUNCTIONS, VARIABLES } from "../../../lib/service/runtime/deployment.ts";
import { withRuntime } from "../../../lib/service/runtime/runtime.ts";
import { Clock, SECOND } from "./clock.ts";
import { diceFor } from "./dice.ts";
import { Dynamo } from "./dynamo.ts";
import { awsError } from "./errors.ts";
import { Queue } from "./queue.ts";
import { clientsFor } from "./requests.ts";
import { S3 } from "./s3.ts";
import { StepFunctions } from "./step-functions.ts";

const HANDLERS = {};
for (const name of Object.keys(FUNCTIONS)) HANDLERS[name] = (await import(`../../../functions/${name}.ts`)).handler;

export const ACCOUNT = "000000000000";
const ROLES = { "Winnow-operator": "operator", "Winnow-aip-XX": "XX", "Winnow-aip-YY": "YY" };

const ENVIRONMENT = {
  [VARIABLES.table]: "ledger",
  [VARIABLES.uploads]: "uploads",
  [VARIABLES.work]: "work",
  [VARIABLES.data]: "data",
  [VARIABLES.eventBus]: "default",
  [VARIABLES.batchMachine]: `arn:aws:states:us-east-1:${ACCOUNT}:stateMachine:batchMachine`,
  [VARIABLES.taskMachine]: `arn:aws:states:us-east-1:${ACCOUNT}:stateMachine:taskMachine`,
  [VARIABLES.roles]: JSON.stringify(
    Object.fromEntries(Object.entries(ROLES).map(([role, who]) => [`arn:aws:iam::${ACCOUNT}:role/${role}`, who])),
  ),
};

/** It signs, and sends nothing. */
const presigner = new S3Client({
  endpoint: "http://127.0.0.1:1",
  region: "us-east-1",
  credentials: { accessKeyId: "local", secretAccessKey: "local" },
  forcePathStyle: true,
  requestChecksumCalculation: "WHEN_REQUIRED",
});

/** AWS in memory, on simulated time, running the real handlers. With no `odds` nothing goes wrong. */
export class Cloud extends EventEmitter {
  logs = [];
  /** The details of the events that EventBridge took. */
  announced = [];
  /** Limits broken, and whatever else must fail a seed. */
  violations = [];
  /** How often each fault has struck, and each case that seeds should cover has come up. */
  struck = {};
  /** Table items read, written and throttled, and requests to all services. */
  meter = { reads: 0, writes: 0, throttled: 0, requests: 0 };
  /** By function, its longest invocation in simulated milliseconds. Computing takes no simulated time. */
  longest = {};
  /** The deployed settings, which a sabotage may replace. */
  clientOptions = CLIENT_OPTIONS;
  stepRetries = stepRetries;
  /** Stands between a function and AWS. A test replaces it to break one kind of request. */
  tamper = (_request, perform) => perform();
  /** Gives the milliseconds by which a request is held up before the SDK takes it, so that no timeout of the SDK's applies. */
  delayOf = (_request) => 0;
  /** Stands between a function and its SDK. A sabotage replaces it to change when requests are made, or who hears of them. */
  send = (_request, _invocation, send) => send();
  /** Gives a function its variables and its clock. A sabotage replaces it to change them for one function. */
  surround = (runtime, _invocation) => runtime;
  newId = () => this.dice.uuid();
  #running = new Set();
  #outages = {};

  /**
   * `latency` has the milliseconds that a request takes, by service; one that is left out takes 1 to 20. `throughput`
   * has the table's `reads` and `writes` a second, which have no limit otherwise.
   */
  constructor({ seed = 0, odds = {}, environment = {}, latency = {}, throughput, shardConcurrency = 4 } = {}) {
    super();
    Object.assign(this, { odds, latency, throughput, shardConcurrency });
    this.environment = { ...ENVIRONMENT, ...environment };
    this.dice = diceFor(seed);
    this.clock = new Clock(() => this.#running.values().some(({ waits }) => waits === 0));
    this.dynamo = new Dynamo(this);
    this.s3 = new S3(this);
    this.sfn = new StepFunctions(this);
    this.queue = new Queue(this);
    this.events = {
      PutEvents: ({ Entries }) => {
        if (this.fault("unprocessed")) return { FailedEntryCount: 1, Entries: [{ ErrorCode: "InternalFailure" }] };
        this.announced.push(...Entries.map(({ Detail }) => JSON.parse(Detail)));
        return { FailedEntryCount: 0 };
      },
    };
  }

  fault(name) {
    const strikes = this.dice.chance(this.odds[name]);
    if (strikes) this.count(name);
    return strikes;
  }

  count(fault) {
    this.struck[fault] = (this.struck[fault] ?? 0) + 1;
  }

  /** Makes every matching request fail, until the function that it returns is called. */
  breakRequests(matches, error = awsError("Broken", "Broken by the test.")) {
    const before = this.tamper;
    this.tamper = (request, perform) => {
      if (matches(request)) throw error;
      return before(request, perform);
    };
    return () => {
      this.tamper = before;
    };
  }

  latencyOf(service) {
    return this.latency[service] ?? this.dice.between(1, 20);
  }

  /** Takes `dynamo`, `s3`, `sfn`, `events` or `lambda` away for a time. It answers 503, or if `isSilent` not at all. */
  beginOutage(service, milliseconds, { isSilent = false } = {}) {
    this.count("outage");
    this.#outages[service] = { until: this.clock.now + milliseconds, isSilent };
    return this.clock.sleep(milliseconds);
  }

  outageOf(service) {
    const outage = this.#outages[service];
    return outage?.until > this.clock.now ? outage : undefined;
  }

  demand(holds, sentence) {
    if (!holds) this.violations.push(sentence);
  }

  invoke(name, event, { isTwin = false } = {}) {
    const { promise, resolve, reject } = Promise.withResolvers();
    const begun = this.clock.now;
    const end = (settle) => (value) => {
      if (!this.#running.delete(invocation)) return;
      cancelTimeout();
      const milliseconds = this.clock.now - begun;
      this.longest[name] = Math.max(this.longest[name] ?? 0, milliseconds);
      this.emit("invocation", { name, isTwin, milliseconds, error: settle === reject ? value : undefined });
      settle(value);
    };
    const invocation = {
      name,
      isTwin,
      // Trouble that outlasts the SDK's retries comes in bursts, so some invocations meet none of it.
      isUnlucky: this.dice.chance(0.7),
      isDead: false,
      waits: 0,
      kill: (why) => {
        invocation.isDead = true;
        end(reject)(awsError(why));
      },
      wait: (milliseconds, then = () => undefined) => this.#wait(invocation, milliseconds, then),
    };
    const cancelTimeout = this.clock.after(FUNCTIONS[name].seconds * SECOND, () => invocation.kill("Sandbox.Timedout"));
    this.#running.add(invocation);
    const runtime = this.surround(this.#runtimeOf(invocation), invocation);
    withRuntime(runtime, () => HANDLERS[name](JSON.parse(JSON.stringify(event)), {}))
      .then((output) => JSON.parse(JSON.stringify(output)))
      .then(end(resolve), end(reject));
    return promise;
  }

  /** The dead send nothing and hear nothing, so none of their `catch` or `finally` blocks run. */
  #wait(invocation, milliseconds, then) {
    return new Promise((resolve, reject) => {
      if (invocation.isDead) return;
      invocation.waits++;
      this.clock.after(milliseconds, () => {
        invocation.waits--;
        try {
          const reply = then();
          if (!invocation.isDead) resolve(reply);
        } catch (error) {
          if (!invocation.isDead) reject(error);
        }
      });
    });
  }

  #runtimeOf(invocation) {
    return {
      environment: this.environment,
      clients: { ...clientsFor(this, invocation), presigner },
      log: (line) => this.logs.push(line),
      now: () => new Date(this.clock.now),
      newId: this.newId,
      pause: (longest) => invocation.wait(this.dice.between(0, longest)),
    };
  }
}
