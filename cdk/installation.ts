import { CfnOutput, Stack } from "aws-cdk-lib";
import type { IKey } from "aws-cdk-lib/aws-kms";
import type { Construct } from "constructs";

/** An installation holds what every part of one `Winnow` construct shares. */
export interface Installation {
  /** This is the `Winnow` construct itself. */
  readonly root: Construct;
  /** This prefix begins every fixed name, such as a role's. */
  readonly name: string;
  /** This is the customer-managed key, if there is one. Whatever stores data must use it. */
  readonly key: IKey | undefined;
}

const installations = new WeakMap<Construct, Installation>();

export function registerInstallation(installation: Installation): void {
  const { root, name } = installation;
  const stack = Stack.of(root);
  if (stack.node.findAll().some((other) => installations.get(other)?.name === name)) {
    throw new Error(`${stack.node.path} has two Winnow constructs named ${name}. Give each a name of its own.`);
  }
  installations.set(root, installation);
}

/** Returns the installation that a construct is part of. */
export function installationOf(scope: Construct): Installation {
  const found = scope.node.scopes.map((each) => installations.get(each)).findLast(Boolean);
  if (!found) throw new Error(`${scope.node.path} is not within a Winnow construct.`);
  return found;
}

/** Adds a stack output. In Winnow's own stack its name is exactly `id`. */
export function addOutput(scope: Construct, id: string, value: string): void {
  new CfnOutput(installationOf(scope).root, id, { value });
}
