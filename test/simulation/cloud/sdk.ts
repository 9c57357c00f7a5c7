import { SECOND } from "./clock.ts";

// These figures are those of the SDK's StandardRetryStrategy.
const QUOTA = 500;
const THROTTLED = { cost: 5, firstWait: SECOND };
const TRANSIENT = { cost: 14, firstWait: 50 };
const LONGEST_WAIT = 20 * SECOND;

/** The SDK's retries, for one client in one invocation. Each retry draws on a quota, and each success adds to it. */
export function sdkRetries({ dice }, invocation, { maxAttempts }) {
  let tokens = QUOTA;
  return async (exchange) => {
    let refund = 1;
    for (let attempt = 1; ; attempt++) {
      try {
        const reply = await exchange();
        tokens = Math.min(QUOTA, tokens + refund);
        return reply;
      } catch (error) {
        const { cost, firstWait } = error.name === "ThrottlingException" ? THROTTLED : TRANSIENT;
        if (!error.sdkRetries || attempt >= maxAttempts || tokens < cost) throw error;
        tokens -= cost;
        refund = cost;
        await invocation.wait(dice.between(0, Math.min(firstWait * 2 ** (attempt - 1), LONGEST_WAIT)));
      }
    }
  };
}
