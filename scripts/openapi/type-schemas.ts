import { API, type Checker, type Symbol as Declared, SymbolFlags, type Type, TypeFlags } from "typescript/sync";

export type Schema = Record<string, unknown>;

/** Turns the types that one module exports into JSON Schemas. Their comments become descriptions. */
export class TypeSchemas {
  /** The schema of each named type that has been met. A `$ref` points at it among an OpenAPI document's components. */
  readonly named: Record<string, Schema> = {};
  readonly #api = new API();
  readonly #names = new Map<number, string>();
  readonly #checker: Checker;
  readonly #module: Declared;

  constructor(tsconfig: string, file: string) {
    const program = this.#api.createProgram([file], this.#api.parseConfigFile(tsconfig).options);
    this.#checker = program.getProject().checker;
    this.#module = this.#checker.getSymbolOfSourceFile(file) as Declared;
  }

  close(): void {
    this.#api.close();
  }

  /** Finds an exported type, or by further names a property within it. */
  find(name: string, ...properties: string[]): { type: Type; description: string | undefined } {
    let symbol = this.#checker.getMemberInModuleExports(this.#module, name) as Declared;
    let type = this.#checker.getDeclaredTypeOfSymbol(symbol);
    for (const property of properties) {
      const found = type.getProperty(property);
      if (found === undefined) throw new Error(`${[name, ...properties].join(".")} is not declared.`);
      symbol = found;
      type = this.#checker.getTypeOfSymbol(symbol);
    }
    return { type, description: this.#commentOf(symbol) };
  }

  schemaOf(type: Type): Schema {
    const symbol = nameOf(type);
    if (symbol === undefined) return this.#spelledOut(type);
    let name = this.#names.get(type.id);
    if (name === undefined) {
      name = symbol.name;
      for (let count = 2; name in this.named; count++) name = `${symbol.name}${count}`;
      // The name is taken first, because the type may contain itself.
      this.#names.set(type.id, name);
      this.named[name] = {};
      this.named[name] = { description: this.#commentOf(symbol), ...this.#spelledOut(type) };
    }
    return { $ref: `#/components/schemas/${name}` };
  }

  #spelledOut(type: Type): Schema {
    if (type.isUnionType()) return this.#union(type.getTypes());
    if (type.isLiteralType()) return { type: jsonTypeOf(type.value), const: type.value };
    if (type.flags & (TypeFlags.String | TypeFlags.TemplateLiteral)) return { type: "string" };
    // The API's numbers are all counts, years and IDs. An amount is a text.
    if (type.flags & TypeFlags.Number) return { type: "integer" };
    if (type.flags & TypeFlags.Null) return { type: "null" };
    if (type.flags & TypeFlags.Unknown) return {};
    if (type.isTypeReference() && (type.isTupleType() || this.#checker.isArrayType(type))) {
      return { type: "array", items: this.#union(this.#checker.getTypeArguments(type)) };
    }
    if ((type.isObjectType() || type.isIntersectionType()) && type.getCallSignatures().length === 0) {
      return this.#object(type);
    }
    throw new Error(`JSON cannot hold the type ${this.#checker.typeToString(type)}.`);
  }

  #union(types: readonly Type[]): Schema {
    const members = [...new Set(types)].filter((type) => !(type.flags & TypeFlags.Undefined));
    const values = members.flatMap((type) => (type.isLiteralType() ? [type.value] : []));
    const choices = [...new Set(values.map(jsonTypeOf))].map((type): Schema => {
      const some = values.filter((value) => jsonTypeOf(value) === type);
      return type === "boolean" && some.length === 2 ? { type } : { type, enum: some };
    });
    choices.push(...members.filter((type) => !type.isLiteralType()).map((type) => this.schemaOf(type)));
    return choices.length === 1 ? (choices[0] as Schema) : { anyOf: choices };
  }

  #object(type: Type): Schema {
    const properties: Record<string, Schema> = {};
    const required: string[] = [];
    for (const property of type.getProperties()) {
      const own = this.#checker.getTypeOfSymbol(property);
      if (own.flags & TypeFlags.Undefined) continue;
      // JSON leaves out a property whose value is undefined.
      const mayBeUndefined = own.isUnionType() && own.getTypes().some(({ flags }) => flags & TypeFlags.Undefined);
      if (!mayBeUndefined && !(property.flags & SymbolFlags.Optional)) required.push(property.name);
      properties[property.name] = { description: this.#commentOf(property), ...this.schemaOf(own) };
    }
    const values = type.getStringIndexType() ?? type.getNumberIndexType();
    return {
      type: "object",
      ...(Object.keys(properties).length > 0 && { properties }),
      ...(required.length > 0 && { required }),
      ...(values && { additionalProperties: this.schemaOf(values) }),
    };
  }

  #commentOf(symbol: Declared): string | undefined {
    return symbol.getDocumentationComment(this.#checker).replace(/\s*\n\s*/g, " ") || undefined;
  }
}

/** The interface or alias that names a type. A generic one, such as `Record`, names no one type. */
function nameOf(type: Type): Declared | undefined {
  const alias = type.getAliasSymbol();
  if (alias !== undefined) return type.getAliasTypeArguments().length === 0 ? alias : undefined;
  return type.isClassOrInterface() ? type.getSymbol() : undefined;
}

function jsonTypeOf(value: unknown): string {
  return typeof value === "number" ? "integer" : typeof value;
}
