/** Markup that is safe to put in a page. Only the `html` tag, and our own constant styles and scripts, make it. */
export class Html {
  readonly markup: string;

  constructor(markup: string) {
    this.markup = markup;
  }
}

/** Text is escaped. `false` and `undefined` give nothing, for parts that are there only sometimes. */
export type Content = Html | string | number | false | undefined | readonly Content[];

const ENTITIES: Readonly<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&#39;",
};
/**
 * Matches markup, and also control characters and those that reverse the text around them, which are shown as U+FFFD.
 */
const UNSAFE = /[&<>"'\u202A-\u202E\u2066-\u2069]|[^\P{Cc}\t\n]/gu;

export function html(strings: TemplateStringsArray, ...values: readonly Content[]): Html {
  return new Html(strings.reduce((markup, text, index) => markup + render(values[index - 1]) + text));
}

function render(content: Content): string {
  if (content === undefined || content === false) return "";
  if (content instanceof Html) return content.markup;
  if (Array.isArray(content)) return content.map(render).join("");
  return String(content).replace(UNSAFE, (character) => ENTITIES[character] ?? "\uFFFD");
}
