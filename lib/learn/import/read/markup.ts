/** Scanners take Latin letters for these Greek and Cyrillic ones, which look the same. */
const LOOKALIKES = "ΑΒΕΖΗΙΚΜΝΟΡΤΥΧοАВЕКМНОРСТУҮХІЅаеорсухі";
const LATIN = "ABEZHIKMNOPTYXoABEKMHOPCTYYXISaeopcyxi";
const LOOKALIKE = new RegExp(`[${LOOKALIKES}]`, "g");

const STRUCK_OUT = /<(del|s|strike)>.*?<\/\1>|~~[^~]*~~|(?:[^\n][\u0335\u0336])+/gis;
const EMPHASIS = /<\/?(?:u|b|i|em|strong|ins|mark|sup|sub|span|p|ul|li)>|\*\*(?=\S)|(?<=\S)\*\*|\\(?=[$*_#])/gi;
const ENTITIES: Readonly<Record<string, string>> = { amp: "&", lt: "<", gt: ">", quot: '"', nbsp: " " };

/**
 * Drops struck-out text and emphasis, and makes letters, quotes and dashes plain. Tabs and line ends stay where they
 * are. With `keepsPlaces`, spaces stand for what was dropped, so that the columns of a printed page do not shift.
 */
export function plainText(text: string, keepsPlaces = false): string {
  const drop = (dropped: string): string => dropped.replace(/[^\t\n\f]/g, keepsPlaces ? " " : "");
  return text
    .replace(STRUCK_OUT, drop)
    .replace(EMPHASIS, drop)
    .replace(/<br ?\/?>/gi, (tag) => (keepsPlaces ? drop(tag) : "\n"))
    .replace(/&(amp|lt|gt|quot|nbsp);/g, (_, name: string) => ENTITIES[name] as string)
    .replace(/[“”„″]|''/g, '"')
    .replace(/[‘’]/g, "'")
    .replace(/[‐‑‒–—−]/g, "-")
    .replace(/[∗✱]/g, "*")
    .normalize("NFKC")
    .replace(/\p{Cf}/gu, "")
    .replace(/(?![\t\n\f])\p{Cc}/gu, " ")
    .replace(LOOKALIKE, (letter) => LATIN.charAt(LOOKALIKES.indexOf(letter)));
}

/** Whether a row was struck out from its first cell to its last with one pair of marks. */
export function isStruckOutWhole(cells: readonly string[]): boolean {
  return plainText(cells.join("\t")).trim() === "";
}

/** Joins the lines of a wrapped cell. A line that ends in a hyphen or a slash was broken inside a word. */
export function unwrapped(text: string): string {
  return text
    .replace(/(?<=\w[-/]) *\n\s*/g, "")
    .replace(/\s+/g, " ")
    .trim();
}
