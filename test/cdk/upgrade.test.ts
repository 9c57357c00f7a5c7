// released-template.json is taken from the template that release 0.1.0 gives for CONFIG: each resource's type, the
// outputs' names, and all the properties of the table and buckets. It must never be made again from later code.
import { describe, expect, it } from "vitest";
import { synthesiseTemplate } from "../../cdk/template.ts";
import released from "./released-template.json" with { type: "json" };
import { CONFIG } from "./template-queries.ts";

process.env.CDK_VALIDATION = "false";
const { Resources, Outputs } = synthesiseTemplate(CONFIG);

describe("deploying over the released stack", () => {
  it("keeps the table and the buckets, with every property that they had", () => {
    expect(Object.keys(released.stored).sort()).toEqual(["AccessLogs", "Data", "Ledger", "Uploads", "Work"]);
    for (const [id, properties] of Object.entries(released.stored)) {
      expect(Resources[id].Properties, id).toMatchObject(properties);
      // CloudFormation replaces a table or bucket that is given a name.
      expect(Resources[id].Properties.TableName ?? Resources[id].Properties.BucketName, id).toBeUndefined();
    }
  });

  it("keeps every other logical ID, but for a role that EventBridge does without", () => {
    const gone = Object.entries(released.types).filter(([id, type]) => Resources[id]?.Type !== type);
    expect(gone.map(([id]) => id.slice(0, -8))).toEqual(["EventsRole", "EventsRoleDefaultPolicy"]);
  });

  it("keeps every output", () => {
    expect(Object.keys(Outputs)).toEqual(expect.arrayContaining(released.outputs));
  });
});
