import { GetSecretValueCommand, SecretsManagerClient } from "@aws-sdk/client-secrets-manager";
import { VARIABLES } from "../runtime/deployment.ts";
import { BadDeployment, runtime } from "../runtime/runtime.ts";

/** These limits are short because a login must also wait for the provider within the API's 29 seconds. */
const OPTIONS = { maxAttempts: 2, requestHandler: { connectionTimeout: 2000, socketTimeout: 2000 } };

let secrets: SecretsManagerClient | undefined;

/** Returns the client secret or private key, if there is one. It is read afresh each time, so that it can be rotated. */
export async function loginSecret(): Promise<string | undefined> {
  const { environment } = runtime();
  const id = environment[VARIABLES.loginSecretId];
  if (!id) return environment[VARIABLES.loginSecret] || undefined;
  secrets ??= new SecretsManagerClient(OPTIONS);
  const text = (await secrets.send(new GetSecretValueCommand({ SecretId: id }))).SecretString?.trim();
  if (!text) throw new BadDeployment(`The secret ${id} holds no text.`);
  return text;
}
