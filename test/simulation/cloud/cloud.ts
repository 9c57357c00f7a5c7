import { EventEmitter } from "node:events";
import { S3Client } from "@aws-sdk/client-s3";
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
  /** How often each fault has struck. */
  struck = {};
  /** Table items read and written, and requests to all services. */
  meter = { reads: 0, writes: 0, requests: 0 };
  /** Stands between a function and AWS. A test replaces it to break one kind of request. */
  tamper = (_request, perform) => perform();
  newId = () => `00000000-0000-4000-8000-${String(++this.#ids).padStart(12, "0")}`;
  #running = new Set();
  #ids = 0;

  constructor({ seed = 0, odds = {}, environment = {} } = {}) {
    super();
    this.odds = odds;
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
    if (strikes) this.struck[name] = (this.struck[name] ?? 0) + 1;
    return strikes;
  }

  demand(holds, sentence) {
    if (!holds) this.violations.push(sentence);
  }

  invoke(name, event, { isTwin = false } = {}) {
    const { promise, resolve, reject } = Promise.withResolvers();
    const end = (settle) => (value) => {
      this.#running.delete(invocation);
      cancelTimeout();
      settle(value);
    };
    const invocation = {
      name,
      isTwin,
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
    withRuntime(this.#runtimeOf(invocation), () => HANDLERS[name](JSON.parse(JSON.stringify(event)), {}))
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
      // The length that the code asks for is random, and not from the seed.
      sleep: () => invocation.wait(this.dice.between(1, 100)),
    };
  }
}
