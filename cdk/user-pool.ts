import { Duration, Fn, RemovalPolicy, Stack, Validations } from "aws-cdk-lib";
import * as cognito from "aws-cdk-lib/aws-cognito";
import { Construct } from "constructs";
import { CALLBACK_PATH, CONSOLE_PATH } from "../lib/contract/console.ts";
import { addOutput, installationOf } from "./installation.ts";
import { regionOf } from "./region.ts";

/** This pool is the console's OpenID provider, unless the settings name another. It says who someone is, and gives no role. */
export class UserPool extends Construct {
  readonly pool: cognito.UserPool;
  /** This is winnow's registration with the pool, as the login's settings have it. */
  readonly provider: { readonly issuer: string; readonly clientId: string; readonly logoutUrl: string };

  constructor(scope: Construct, id: string, origin: string, fips: boolean) {
    super(scope, id);
    const stack = Stack.of(this);
    this.pool = new cognito.UserPool(this, "Pool", {
      userPoolName: installationOf(this).name,
      selfSignUpEnabled: false,
      signInAliases: { email: true },
      signInCaseSensitive: false,
      keepOriginal: { email: true },
      mfa: cognito.Mfa.REQUIRED,
      mfaSecondFactor: { otp: true, sms: false },
      accountRecovery: cognito.AccountRecovery.EMAIL_ONLY,
      passwordPolicy: { minLength: 15, requireUppercase: true, requireDigits: true, requireSymbols: true },
      removalPolicy: RemovalPolicy.RETAIN_ON_UPDATE_OR_DELETE,
    });
    Validations.of(this.pool).acknowledge({
      id: "AwsSolutions-COG8",
      reason:
        "Only an administrator makes accounts, and each needs a second factor. The Plus plan is the owner's choice.",
    });
    addOutput(this, "UserPoolId", this.pool.userPoolId);

    // The prefix must be unique in the region, and the last part of the stack's ID is.
    const domainPrefix = `winnow-${this.node.addr.slice(-6)}-${Fn.select(2, Fn.split("/", stack.stackId))}`;
    const domain = this.pool.addDomain("Domain", { cognitoDomain: { domainPrefix } });
    const home = origin + CONSOLE_PATH;
    // The client has no secret: a code is of no use without its PKCE verifier, which only the login's cookie holds.
    const { userPoolClientId: clientId } = this.pool.addClient("Console", {
      oAuth: {
        flows: { authorizationCodeGrant: true },
        scopes: [cognito.OAuthScope.OPENID, cognito.OAuthScope.EMAIL, cognito.OAuthScope.PROFILE],
        callbackUrls: [origin + CALLBACK_PATH],
        logoutUrls: [home],
      },
      // This leaves Cognito's own pages as the only way to sign in.
      authFlows: { userSrp: false },
      preventUserExistenceErrors: true,
      idTokenValidity: Duration.minutes(5),
      accessTokenValidity: Duration.minutes(5),
      refreshTokenValidity: Duration.hours(1),
    });

    // GovCloud has only the FIPS domain. Cognito's logout takes `logout_uri`, not the standard's parameter.
    const pages = domain.baseUrl({ fips: fips || regionOf(stack)?.startsWith("us-gov-") });
    const logoutUrl = `${pages}/logout?client_id=${clientId}&logout_uri=${home}`;
    this.provider = { issuer: this.pool.userPoolProviderUrl, clientId, logoutUrl };
  }
}
