import { CfnOutput, Duration, Stack, Validations } from "aws-cdk-lib";
import { AccessLogFormat } from "aws-cdk-lib/aws-apigateway";
import { HttpApi, HttpMethod, HttpStage, LogGroupLogDestination } from "aws-cdk-lib/aws-apigatewayv2";
import { HttpIamAuthorizer } from "aws-cdk-lib/aws-apigatewayv2-authorizers";
import { HttpLambdaIntegration } from "aws-cdk-lib/aws-apigatewayv2-integrations";
import * as iam from "aws-cdk-lib/aws-iam";
import type * as lambda from "aws-cdk-lib/aws-lambda";
import { Construct } from "constructs";
import { ROUTES, type Route } from "../lib/contract/routes.ts";
import { VARIABLES } from "../lib/service/runtime/deployment.ts";
import type { Config } from "./config.ts";
import { logGroup } from "./log-group.ts";

const ACCESS_LOG = {
  requestId: "$context.requestId",
  time: "$context.requestTime",
  caller: "$context.identity.userArn",
  address: "$context.identity.sourceIp",
  route: "$context.routeKey",
  status: "$context.status",
  milliseconds: "$context.responseLatency",
};

/** The HTTP API, and the roles that may call it. The function knows a caller only by the role that signed. */
export class Api extends Construct {
  readonly http: HttpApi;

  constructor(scope: Construct, id: string, handler: lambda.Function, config: Config) {
    super(scope, id);
    const stack = Stack.of(this);
    this.http = new HttpApi(this, "Http", {
      apiName: stack.stackName,
      defaultAuthorizer: new HttpIamAuthorizer(),
      createDefaultStage: false,
    });
    new HttpStage(this, "Stage", {
      httpApi: this.http,
      autoDeploy: true,
      throttle: { rateLimit: 200, burstLimit: 400 },
      accessLogSettings: {
        destination: new LogGroupLogDestination(logGroup(this)),
        format: AccessLogFormat.custom(JSON.stringify(ACCESS_LOG)),
      },
    });
    // One permission for the whole API: one for each route would fill the function's 20 KB policy.
    const integration = new HttpLambdaIntegration("Function", handler, { scopePermissionToRoute: false });
    const routes = Object.values(ROUTES);
    for (const { method, path } of routes) this.http.addRoutes({ path, methods: [HttpMethod[method]], integration });
    new CfnOutput(stack, "Endpoint", { value: this.http.apiEndpoint });

    const aipRoutes = routes.filter((route) => route.access === "aip");
    const callers = {
      [this.#role("operator", config.operators, routes)]: "operator",
      ...Object.fromEntries(
        Object.entries(config.aips).map(([aip, principals]) => [this.#role(`aip-${aip}`, principals, aipRoutes), aip]),
      ),
    };
    handler.addEnvironment(VARIABLES.roles, stack.toJsonString(callers));
  }

  /** Returns the role's ARN. Its name is fixed, so that it can be given to an AIP before the first deployment. */
  #role(name: string, principals: readonly string[], routes: readonly Route[]): string {
    const stack = Stack.of(this);
    const roleName = `${stack.stackName}-${name}`;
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
    new CfnOutput(stack, `Role-${name}`, { value: role.roleArn });
    return stack.formatArn({ service: "iam", region: "", resource: "role", resourceName: roleName });
  }
}
