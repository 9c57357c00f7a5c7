import { type App, Stack } from "aws-cdk-lib";
import { Certificate } from "aws-cdk-lib/aws-certificatemanager";
import { Key } from "aws-cdk-lib/aws-kms";
import type { StackConfig } from "./config.ts";
import type { WinnowProps } from "./props.ts";
import { Winnow } from "./winnow.ts";

/** This is the stack that cdk.json describes: one `Winnow` construct, and nothing else. */
export class WinnowStack extends Stack {
  constructor(app: App, config: StackConfig, code: WinnowProps["code"]) {
    const { stackName, terminationProtection, encryptionKey, domain, ...options } = config;
    super(app, stackName, {
      description: "Winnow: batch acceptance for federal crop insurance",
      terminationProtection,
    });

    // CDK leaves the ID `Default` out of logical IDs. Deployed stacks have these, and another ID would replace everything.
    new Winnow(this, "Default", {
      ...options,
      code,
      encryptionKey: typeof encryptionKey === "string" ? Key.fromKeyArn(this, "Key", encryptionKey) : encryptionKey,
      domain: domain && {
        name: domain.name,
        certificate: Certificate.fromCertificateArn(this, "Certificate", domain.certificateArn),
      },
    });
  }
}
