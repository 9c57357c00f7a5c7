import { Duration, Stack, Validations } from "aws-cdk-lib";
import { AccessLogFormat } from "aws-cdk-lib/aws-apigateway";
import {
  DomainName,
  HttpApi,
  HttpMethod,
  HttpNoneAuthorizer,
  HttpStage,
  LogGroupLogDestination,
} from "aws-cdk-lib/aws-apigatewayv2";
import { HttpIamAuthorizer } from "aws-cdk-lib/aws-apigatewayv2-authorizers";
import { HttpLambdaIntegration } from "aws-cdk-lib/aws-apigatewayv2-integrations";
import * as iam from "aws-cdk-lib/aws-iam";
import type * as lambda from "aws-cdk-lib/aws-lambda";
import { Construct } from "constructs";
import { ROUTES, type Route } from "../lib/contract/routes.ts";
import { VARIABLES } from "../lib/service/runtime/deployment.ts";
import type { Config } from "./config.ts";
import { addOutput, installationOf } from "./installation.ts";
import { serviceLogGroup } from "./log-group.ts";
import type { WinnowProps } from "./props.ts";

const ACCESS_LOG = {
  requestId: "$context.requestId",
  time: "$context.requestTime",
  caller: "$context.identity.userArn",
  address: "$context.identity.sourceIp",
  route: "$context.routeKey",
  status: "$context.status",
  milliseconds: "$context.responseLatency",
};

/** This construct makes the HTTP API and the roles that may call it. The function knows a caller only by the role that signed. */
export class Api extends Construct {
  readonly http: HttpApi;
  readonly domainName: DomainName | undefined;
  /** Callers use this URL, which is the custom domain's if there is one. */
  readonly endpoint: string;
  readonly operatorRole: iam.Role;
  readonly aipRoles: Readonly<Record<string, iam.Role>>;
  readonly #integration: HttpLambdaIntegration;
  /** This maps each role's ARN to its AIP code, or to `operator`. */
  readonly #callers: Record<string, string> = {};

  constructor(scope: Construct, id: string, handler: lambda.Function, config: Config, domain: WinnowProps["domain"]) {
    super(scope, id);
    this.http = new HttpApi(this, "Http", {
      apiName: config.name,
      defaultAuthorizer: new HttpIamAuthorizer(),
      createDefaultStage: false,
    });
    this.domainName =
      domain && new DomainName(this, "Domain", { domainName: domain.name, certificate: domain.certificate });
    new HttpStage(this, "Stage", {
      httpApi: this.http,
      autoDeploy: true,
      domainMapping: this.domainName && { domainName: this.domainName },
      throttle: { rateLimit: 200, burstLimit: 400 },
      accessLogSettings: {
        destination: new LogGroupLogDestination(serviceLogGroup(this)),
        format: AccessLogFormat.custom(JSON.stringify(ACCESS_LOG)),
      },
    });
    // The whole API shares one permission, because one for each route would fill the function's 20 KB policy.
    const integration = new HttpLambdaIntegration("Function", handler, { scopePermissionToRoute: false });
    this.#integration = integration;
    const routes = Object.values(ROUTES);
    for (const { method, path } of routes) this.http.addRoutes({ path, methods: [HttpMethod[method]], integration });
    this.endpoint = domain ? `https://${domain.name}` : this.http.apiEndpoint;
    addOutput(this, "Endpoint", this.endpoint);
    if (this.domainName) addOutput(this, "DomainTarget", this.domainName.regionalDomainName);

    const aipRoutes = routes.filter((route) => route.access === "aip");
    this.operatorRole = this.#role("operator", config.operators, routes);
    this.aipRoles = Object.fromEntries(
      Object.entries(config.aips).map(([aip, principals]) => [aip, this.#role(aip, principals, aipRoutes)]),
    );
    handler.addEnvironment(VARIABLES.roles, Stack.of(this).toJsonString(this.#callers));
  }

  /** Adds routes that API Gateway passes to the function with no signature. `reason` says why that is safe. */
  addUnsignedRoutes(routes: readonly { method: keyof typeof HttpMethod; path: string }[], reason: string): void {
    const open = { integration: this.#integration, authorizer: new HttpNoneAuthorizer() };
    for (const { method, path } of routes) {
      for (const route of this.http.addRoutes({ ...open, path, methods: [HttpMethod[method]] })) {
        Validations.of(route).acknowledge({ id: "AwsSolutions-APIG4", reason });
      }
    }
  }

  /** The role's name is fixed, so that it can be given to an AIP before the first deployment. */
  #role(caller: string, principals: readonly string[], routes: readonly Route[]): iam.Role {
    const name = caller === "operator" ? caller : `aip-${caller}`;
    const roleName = `${installationOf(this).name}-${name}`;
    const role = new iam.Role(this, name, {
      roleName,
      assumedBy: principals.length
        ? new iam.CompositePrincipal(...principals.map((arn) => new iam.ArnPrincipal(arn)))
        : new iam.AccountRootPrincipal(),
      maxSessionDuration: Duration.hours(4),
    });
    const arnOf = ({ method, path }: Route): string =>
      this.http.arnForExecuteApi(method, path.replace(/\{\w+\}/g, "*"), "$default");
    role.addToPolicy(new iam.PolicyStatement({ actions: ["execute-api:Invoke"], resources: routes.map(arnOf) }));
    Validations.of(role).acknowledge({ id: "AwsSolutions-IAM5", reason: "Each wildcard is a route's path parameter." });
    addOutput(this, `Role-${name}`, role.roleArn);
    const arn = Stack.of(this).formatArn({ service: "iam", region: "", resource: "role", resourceName: roleName });
    this.#callers[arn] = caller;
    return role;
  }
}
