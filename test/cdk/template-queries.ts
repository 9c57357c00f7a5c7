import { resolveLocally } from "../../scripts/blueprint.ts";

export const CONFIG = {
  aips: { XX: ["arn:aws:iam::111111111111:root"], YY: ["arn:aws:iam::222222222222:role/sender"] },
  alarmEmails: ["operators@example.com"],
  shardConcurrency: 7,
  yearEnd: "09-30",
  settings: { timeZone: "America/Denver", maxRecords: 1000 },
};

/** The resources of one type, with each reference in their properties replaced by its local name. */
export function resourcesOf(template, type) {
  return Object.entries(template.Resources)
    .filter(([, resource]) => resource.Type === type)
    .map(([id, resource]) => ({ ...resource, id, Properties: resolveLocally(template, resource.Properties) }));
}

/** A role's grants, one for each action and resource. `allows` matches as IAM does, where `*` crosses slashes. */
export function statementsOf(template, roleId) {
  const role = resolveLocally(template, { Ref: roleId });
  return resourcesOf(template, "AWS::IAM::Policy")
    .filter(({ Properties }) => Properties.Roles.includes(role))
    .flatMap(({ Properties }) => Properties.PolicyDocument.Statement)
    .flatMap(({ Action, Resource }) =>
      [Action].flat().flatMap((action) => [Resource].flat().map((arn) => [action, arn])),
    )
    .map(([action, arn]) => {
      const resource = arn.replace(/^arn:aws:execute-api:[^:]*:\d+:/, "");
      const pattern = new RegExp(`^${resource.split("*").map(RegExp.escape).join(".*")}$`);
      return { action, resource, allows: (wanted, on) => wanted === action && pattern.test(on) };
    });
}
