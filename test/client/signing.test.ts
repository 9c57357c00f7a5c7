import { describe, expect, it, onTestFinished, vi } from "vitest";
import { signerFor } from "../../lib/client/signing.ts";
import { listenOnLoopback } from "../../local-stack/loopback.ts";
import { scratchFolder } from "../end-to-end/command.ts";

const PROFILES = `[profile winnow]
role_arn = arn:aws-us-gov:iam::333333333333:role/Winnow-aip-XX
source_profile = sender
[profile sender]
aws_access_key_id = SENDER
aws_secret_access_key = dummy
`;
const ASSUMED = `<AssumeRoleResponse><AssumeRoleResult><Credentials>
<AccessKeyId>ASSUMED</AccessKeyId><SecretAccessKey>dummy</SecretAccessKey><SessionToken>dummy</SessionToken>
<Expiration>2099-01-01T00:00:00Z</Expiration></Credentials></AssumeRoleResult></AssumeRoleResponse>`;

const { write } = scratchFolder();

describe("a profile that names a role and no region", () => {
  it("assumes the role in the endpoint's region, since GovCloud's roles are unknown in any other partition", async () => {
    const seen = [];
    const sts = await listenOnLoopback((request, response) => {
      seen.push(request.headers.authorization);
      response.end(ASSUMED);
    });
    onTestFinished(sts.close);
    onTestFinished(() => vi.unstubAllEnvs());
    for (const name of Object.keys(process.env).filter((each) => each.startsWith("AWS_"))) vi.stubEnv(name, undefined);
    vi.stubEnv("AWS_ENDPOINT_URL", sts.url);
    vi.stubEnv("AWS_EC2_METADATA_DISABLED", "true");
    vi.stubEnv("AWS_CONFIG_FILE", write("config", PROFILES));
    vi.stubEnv("AWS_SHARED_CREDENTIALS_FILE", write("credentials", ""));
    vi.stubEnv("AWS_PROFILE", "winnow");

    // The request is only signed, and is not sent.
    const url = new URL("https://abc123.execute-api.us-gov-west-1.amazonaws.com/lanes");
    const { authorization } = await (await signerFor(url))(url, "GET", {});
    expect(seen).toEqual([expect.stringMatching(/Credential=SENDER\/\d{8}\/us-gov-west-1\/sts\//)]);
    expect(authorization).toMatch(/Credential=ASSUMED\/\d{8}\/us-gov-west-1\/execute-api\//);
  });
});
