// Makes the OpenAPI document. Requests come from the schemas that check them, and replies from the contract's types.
import { join } from "node:path";
import * as z from "zod/mini";
import { ROUTES, type RouteName } from "../../lib/contract/routes.ts";
import { REQUESTS } from "../../lib/service/http/requests.ts";
import project from "../../package.json" with { type: "json" };
import { type Schema, TypeSchemas } from "./type-schemas.ts";

const root = join(import.meta.dirname, "../..");

const ERRORS = {
  400: ["BadRequest", "The request is malformed, or has a field that the route does not take."],
  403: ["Forbidden", "The caller has no role, or may not reach this."],
  404: ["NotFound", "There is no such thing, or it is another AIP's."],
  409: ["Conflict", "It cannot be done in the present state."],
  500: ["Fault", "Winnow failed, through no fault of the request. Try again."],
} as const;

const TAGS = {
  aip: { name: "Filing", description: "For AIPs and operators. An AIP reaches only its own, and may leave `aip` out." },
  operator: { name: "Operating", description: "For operators only." },
};

const SERVERS = [
  {
    url: "{endpoint}",
    description: "The stack's `Endpoint` output, or the address that `winnow serve` prints, which needs no signature.",
    variables: { endpoint: { default: "http://127.0.0.1:4680" } },
  },
];

const SIGNATURE = {
  type: "apiKey",
  in: "header",
  name: "Authorization",
  description: "AWS Signature Version 4 for the service `execute-api`, by a session of one of the stack's roles.",
  "x-amazon-apigateway-authtype": "awsSigv4",
};

const json = (schema: Schema): object => ({ "application/json": { schema } });

export function openApiDocument(): object {
  const types = new TypeSchemas(join(root, "tsconfig.json"), join(root, "lib/contract/routes.ts"));
  try {
    const paths: Record<string, object> = {};
    for (const name of Object.keys(ROUTES) as RouteName[]) {
      const { method, path } = ROUTES[name];
      paths[path] = { ...paths[path], [method.toLowerCase()]: operationOf(name, types) };
    }
    const content = json(types.schemaOf(types.find("ErrorBody").type));
    return {
      openapi: "3.1.0",
      info: {
        title: "Winnow",
        version: project.version,
        description: `${project.description} Times are ISO 8601 in UTC, and amounts are texts with two decimals. A later release may add fields to a reply.`,
        license: { name: "Apache License 2.0", identifier: project.license },
      },
      servers: SERVERS,
      security: [{ signature: [] }],
      tags: Object.values(TAGS),
      paths,
      components: {
        securitySchemes: { signature: SIGNATURE },
        responses: Object.fromEntries(
          Object.values(ERRORS).map(([name, description]) => [name, { description, content }]),
        ),
        schemas: Object.fromEntries(Object.entries(types.named).sort(([a], [b]) => (a < b ? -1 : 1))),
      },
    };
  } finally {
    types.close();
  }
}

function operationOf(name: RouteName, types: TypeSchemas): object {
  const errors = Object.entries(ERRORS).map(([status, [error]]) => [
    status,
    { $ref: `#/components/responses/${error}` },
  ]);
  const reply = types.schemaOf(types.find("Operations", name, "response").type);
  return {
    operationId: name,
    summary: inWords(name),
    description: types.find("Operations", name).description,
    tags: [TAGS[ROUTES[name].access].name],
    ...requestOf(name, types),
    responses: { 200: { description: "Success.", content: json(reply) }, ...Object.fromEntries(errors) },
  };
}

/** Parts a request's fields among the path, the query string and the body, as the router reads them. */
function requestOf(name: RouteName, types: TypeSchemas): object {
  const { method, path } = ROUTES[name];
  const { properties = {}, required = [] } = z.toJSONSchema(REQUESTS[name], { io: "input", override: simplify });
  const fields = Object.entries(properties).map(([field, schema]) => ({
    name: field,
    in: path.includes(`{${field}}`) ? "path" : method === "POST" || method === "PUT" ? "body" : "query",
    description: types.find("Operations", name, "request", field).description,
    required: required.includes(field),
    schema: schema as Schema,
  }));
  const parameters = fields.filter((field) => field.in !== "body");
  const inBody = fields.filter((field) => field.in === "body");
  const needed = inBody.filter((field) => field.required).map((field) => field.name);
  const body = {
    type: "object",
    properties: Object.fromEntries(inBody.map(({ name, description, schema }) => [name, { description, ...schema }])),
    ...(needed.length > 0 && { required: needed }),
    additionalProperties: false,
  };
  return {
    ...(parameters.length > 0 && { parameters }),
    ...(inBody.length > 0 && { requestBody: { required: needed.length > 0, content: json(body) } }),
  };
}

/** A flag's schema takes text too, since a query string has nothing else. OpenAPI knows that of a boolean. */
function simplify({ jsonSchema }: { jsonSchema: Schema }): void {
  const choices = (jsonSchema.anyOf as Schema[] | undefined)?.map(({ type }) => type) ?? jsonSchema.type;
  if (String(choices) === "boolean,string") Object.assign(jsonSchema, { anyOf: undefined, type: "boolean" });
  // The format says all that its long pattern does.
  if (jsonSchema.format === "date") delete jsonSchema.pattern;
}

/** `startSrfExport` gives `Start SRF export`. */
function inWords(name: string): string {
  return name
    .replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)
    .replace(/\b(?:srf|trs|aip)\b|^./g, (letters) => letters.toUpperCase())
    .replace("open api", "OpenAPI");
}
