import type { ICertificate } from "aws-cdk-lib/aws-certificatemanager";
import type { IKey } from "aws-cdk-lib/aws-kms";
import type { Code } from "aws-cdk-lib/aws-lambda";
import type { Settings } from "../lib/core/settings.ts";
import type { FunctionName } from "../lib/service/runtime/deployment.ts";

export interface ConsoleOptions {
  /** This names an OpenID provider of your own. By default the stack makes a Cognito user pool. */
  readonly provider?: {
    readonly issuer: string;
    readonly clientId: string;
    /** This secret in Secrets Manager holds the client secret, or an RSA private key in PEM for `private_key_jwt`. */
    readonly secretArn?: string;
    /** These are further parameters of the authorization request, such as `acr_values`. */
    readonly parameters?: Readonly<Record<string, string>>;
    /** Someone who signs out is sent here. The default is the provider's `end_session_endpoint`. */
    readonly logoutUrl?: string;
  };
  /** A session ends after this long without activity. The default is 30. */
  readonly idleMinutes?: number;
  /** A session ends this long after its login in any case. The default is 12. */
  readonly sessionHours?: number;
}

/** The construct's props and cdk.json have these settings in common. cdk/config.ts checks them. */
export interface WinnowOptions {
  /** This maps each AIP code to the ARNs of the IAM principals that may assume its role. */
  readonly aips?: Readonly<Record<string, readonly string[]>>;
  /** These principals may assume the operator role. With none, the account's own IAM policies decide. */
  readonly operators?: readonly string[];
  /** These addresses are subscribed to the alarm topic. */
  readonly alarmEmails?: readonly string[];
  /** This many shards of one batch are checked at once. The default is 20. */
  readonly shardConcurrency?: number;
  /** This is the reinsurance year's last day, by default `06-30`. Reprocessing starts on the day after, unless this is null. */
  readonly yearEnd?: string | null;
  /** This sets the memory of the SRF export, from 2,048 (the default, enough for 1.2 million checks in a lane) to 10,240. */
  readonly exportMegabytes?: number;
  /** The sweep reports a batch as stuck once it has run this long. The default is 60. */
  readonly stuckMinutes?: number;
  /** An upload URL expires after this long. The default is 900, and a value above 3,600 is cut to that. */
  readonly uploadUrlSeconds?: number;
  readonly settings?: { readonly [Name in keyof Settings]?: string | number };
  /** This sets the load that the table can take at once. A new table takes 12,000 reads and 4,000 writes a second. */
  readonly warmThroughput?: { readonly readUnitsPerSecond?: number; readonly writeUnitsPerSecond?: number };
  /** If this is true, the functions call AWS, and sign upload and download URLs, at FIPS endpoints. */
  readonly fips?: boolean;
  /** Turns the web console on. It is off by default. */
  readonly console?: boolean | ConsoleOptions;
  /** These name an existing table and buckets to use in place of new ones, as after a restore. */
  readonly existing?: {
    readonly table?: string;
    readonly uploads?: string;
    readonly data?: string;
    readonly work?: string;
  };
}

export interface WinnowProps extends WinnowOptions {
  /** This prefix begins the names of the roles, state machines and alarms. The default is the stack's name. */
  readonly name?: string;
  /** Give a customer-managed key for all stored data, or `true` to have one made. By default AWS holds the keys. */
  readonly encryptionKey?: IKey | boolean;
  /** This gives the API a domain of your own. Its certificate must be in the stack's region. */
  readonly domain?: { readonly name: string; readonly certificate: ICertificate };
  /** Gives each function's code. The default is the bundle that comes in the package. */
  readonly code?: (name: FunctionName) => Code;
  /** This is a layer's code, with the console's files in its folder `console`. The default comes in the package. */
  readonly consoleCode?: Code;
}
