/** These are types for the parts of dynalite that the local DynamoDB uses. The package has no types of its own. */
declare module "dynalite/db/index.js" {
  import type { ClassicLevel } from "classic-level";

  export type Item = Record<string, unknown>;
  export type Callback<T> = (error: Error | null, result: T) => void;

  export interface Table {
    readonly TableStatus: string;
    readonly GlobalSecondaryIndexes?: unknown;
    readonly LocalSecondaryIndexes?: unknown;
  }

  export interface Store {
    readonly db: ClassicLevel<string, Item>;
    readonly lifecycleManager: { gracefulClose(): Promise<void> };
    getTable(name: string, done: Callback<Table>): void;
  }

  const db: {
    create(options: { path: string | undefined; createTableMs: number }): Store;
    createKey(item: Item, table: Table): string;
    validateItem(item: Item, table: Table): Error | undefined;
    validateKey(key: Item, table: Table): Error | undefined;
  };
  export default db;
}

declare module "dynalite/validations/index.js" {
  const validations: {
    checkTypes(input: unknown, types: unknown): object;
    checkValidations(input: object, types: unknown, custom: unknown, store: unknown): void;
  };
  export default validations;
}
