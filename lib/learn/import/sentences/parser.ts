/**
 * A parser yields every way in which it can read the start of a text: the value read, and the text that is left.
 * English needs this, since only the rest of a sentence shows where a name or a list of codes ends.
 */
export type Parser<T> = (text: string) => Iterable<readonly [T, string]>;

/** Reads whole words that match a pattern, in any case, with the spaces and commas before them. */
export function words(pattern: string): Parser<string> {
  const expression = new RegExp(`^[ ,]*(${pattern})(?:(?<!\\w)|(?!\\w))`, "i");
  return (text) => {
    const match = expression.exec(text);
    return match === null ? [] : [[match[1] as string, text.slice(match[0].length)]];
  };
}

export function either<T>(...parsers: readonly Parser<T>[]): Parser<T> {
  return function* (text) {
    for (const parser of parsers) yield* parser(text);
  };
}

export function optional<T>(parser: Parser<T>): Parser<T | undefined> {
  return either<T | undefined>(parser, (text) => [[undefined, text]]);
}

/** Reads on with the parser that `next` chooses for the value just read. */
export function andThen<A, B>(parser: Parser<A>, next: (value: A) => Parser<B>): Parser<B> {
  return function* (text) {
    for (const [value, rest] of parser(text)) yield* next(value)(rest);
  };
}

/** Changes the value read. If `change` returns undefined, the text does not read that way. */
export function map<A, B>(parser: Parser<A>, change: (value: A) => B | undefined): Parser<B> {
  return function* (text) {
    for (const [value, rest] of parser(text)) {
      const changed = change(value);
      if (changed !== undefined) yield [changed, rest];
    }
  };
}

export function sequence<T extends unknown[]>(...parsers: { [K in keyof T]: Parser<T[K]> }): Parser<T> {
  const [first, ...others] = parsers as Parser<unknown>[];
  if (first === undefined) return (text) => [[[] as unknown as T, text]];
  const rest = sequence(...others);
  return andThen(first, (value) => map(rest, (values) => [value, ...values] as T));
}

/** Reads a parser's value after some fixed words. */
export function after<T>(pattern: string, parser: Parser<T>): Parser<T> {
  return andThen(words(pattern), () => parser);
}

/** Reads one item or more, the longest list first. */
export function list<T>(item: Parser<T>, separator: Parser<unknown>): Parser<T[]> {
  const items: Parser<T[]> = andThen(item, (first) =>
    map(orNone(andThen(separator, () => items)), (others) => [first, ...others]),
  );
  return items;
}

function orNone<T>(parser: Parser<T[]>): Parser<T[]> {
  return either(parser, (text) => [[[], text]]);
}

/** The first reading that takes in the whole text. */
export function readWhole<T>(parser: Parser<T>, text: string): T | undefined {
  for (const [value, rest] of parser(text)) if (/^[ .;,]*$/.test(rest)) return value;
  return undefined;
}
