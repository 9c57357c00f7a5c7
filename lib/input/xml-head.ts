/** The first element of a file that starts as XML does. */
export interface XmlRoot {
  /** The name has no prefix. */
  readonly name: string;
  /** This is empty if the element declares no namespace. */
  readonly namespace: string;
  /**
   * The keys are the names as written, and entities are not resolved. If the tag is damaged, only the attributes before
   * the damage are here.
   */
  readonly attributes: ReadonlyMap<string, string>;
}

const START_TAG = /<(?:!DOCTYPE\s+)?(?:([A-Za-z_][\w.-]*):)?([A-Za-z_][\w.-]*)/y;
const ATTRIBUTE = /\s+([\w.:-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/y;
const NOT_BLANK = /\S/g;

/**
 * Finds the root for a format's recogniser, without checking the document. A DOCTYPE gives the name that it declares,
 * so that the reader can refuse it.
 */
export function sniffXmlRoot(headText: string): XmlRoot | undefined {
  const at = skipProlog(headText);
  const tag = matchAt(START_TAG, headText, at);
  if (tag === null) return undefined;
  const [, prefix, name = ""] = tag;
  const attributes = new Map<string, string>();
  let found = matchAt(ATTRIBUTE, headText, START_TAG.lastIndex);
  while (found !== null) {
    const [, attribute = "", doubleQuoted, singleQuoted] = found;
    attributes.set(attribute, doubleQuoted ?? singleQuoted ?? "");
    found = ATTRIBUTE.exec(headText);
  }
  return { name, namespace: attributes.get(prefix === undefined ? "xmlns" : `xmlns:${prefix}`) ?? "", attributes };
}

function skipProlog(text: string): number {
  let at = 0;
  for (;;) {
    at = matchAt(NOT_BLANK, text, at)?.index ?? text.length;
    let closer: string;
    if (text.startsWith("<!--", at)) closer = "-->";
    // A declaration that has lost its question mark still ends here.
    else if (text.startsWith("<?", at)) closer = ">";
    else return at;
    const end = text.indexOf(closer, at + 2);
    if (end < 0) return text.length;
    at = end + closer.length;
  }
}

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}
