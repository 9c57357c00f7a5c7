import { describe, expect, test } from "vitest";
import { DEFAULT_SETTINGS } from "../../lib/core/settings.ts";
import { bufferSource, openInput } from "../../lib/input/open.ts";
import { readXml } from "../../lib/input/xml.ts";
import { escapeXmlAttribute, escapeXmlText } from "../../lib/input/xml-escape.ts";
import { sniffXmlRoot } from "../../lib/input/xml-head.ts";

async function read(content, { namespaces = false, pieces = undefined } = {}) {
  const opened = await openInput(bufferSource(Buffer.from(content)), DEFAULT_SETTINGS);
  const input = pieces === undefined ? opened : { ...opened, text: () => pieces };
  const seen = { tags: [], spans: [], text: "", source: "", notices: input.notices };
  const note = ({ line, start, end }) => seen.spans.push([line, seen.source.slice(start, end)]);
  await readXml(
    input,
    { namespaces, settings: DEFAULT_SETTINGS },
    {
      open: (tag) => {
        seen.tags.push(tag);
        note(tag);
      },
      close: note,
      text: (text) => {
        seen.text += text;
      },
      source: (piece) => {
        seen.source += piece;
      },
    },
  );
  return seen;
}

describe("reading XML", () => {
  const document = '\r\n\n <?xml version="1.0"?>\r\n<a\r\n x=">"><!-- <c> -->é😀\r<b/><![CDATA[<]]>&amp;</a >\n';

  test("gives each tag's line and source, wherever the text is split", async () => {
    for (let at = 0; at <= document.length; at++) {
      const { spans, text, source } = await read(document, { pieces: [document.slice(0, at), document.slice(at)] });
      expect(spans).toEqual([
        [4, '<a\r\n x=">">'],
        [6, "<b/>"],
        [6, "<b/>"],
        [6, "</a >"],
      ]);
      expect(text).toBe("é😀\n<&");
      expect(source).toBe(document);
    }
  });

  test("resolves prefixes only when asked", async () => {
    const prefixed = '<p:a xmlns:p="urn:x" k="v"/>';
    expect((await read(prefixed, { namespaces: true })).tags).toMatchObject([
      { name: "a", namespace: "urn:x", attributes: { k: "v" } },
    ]);
    expect((await read(prefixed)).tags).toMatchObject([{ name: "p:a", namespace: "" }]);
  });

  const declaring = (encoding, text) => `<?xml version="1.0" encoding="${encoding}"?><a>${text}</a>`;
  test.each([
    ["UTF-8 with a mark", Buffer.from(`\uFEFF${declaring("UTF-8", "é")}`), "é"],
    ["UTF-16 that declares UTF-8", Buffer.from(`\uFEFF${declaring("UTF-8", "é")}`, "utf16le"), "é"],
    ["big-endian UTF-16", Buffer.from(declaring("UTF-16", "é"), "utf16le").swap16(), "é"],
    ["UTF-8 that declares UTF-16", Buffer.from(declaring("utf-16", "é")), "é"],
    ["Latin-1", Buffer.from(declaring("ISO-8859-1", "é"), "latin1"), "é"],
    ["Latin-9", Buffer.from(declaring("ISO-8859-15", "\xa4"), "latin1"), "€"],
  ])("reads %s", async (_, bytes, text) => {
    expect((await read(bytes)).text).toBe(text);
  });

  test.each([
    ["a wrong end tag", "\n<a>\n<b></c></a>", "malformed-xml", /line 3, column 7.*<b>.*line 3/],
    ["a file cut short", "<a>\n<b>", "malformed-xml", /ends inside <b>/],
    ["a bare ampersand", '<a>\n<b c="R & D"/>\n\n</a>', "malformed-xml", /& on line 2/],
    ["two roots", "<a/><a/>", "malformed-xml", /one root/],
    ["a DOCTYPE", '<!DOCTYPE a [<!ENTITY e "x">]><a b="&e;">&e;</a>', "xml-doctype", /DOCTYPE/],
    ["65 levels", "<a>".repeat(65), "xml-too-deep", /64/],
    ["a huge text", `<a>${"x".repeat(2 ** 21)}</a>`, "xml-too-long", /line 1/],
    ["a huge attribute", `<a b="${"x".repeat(2 ** 21)}"/>`, "xml-too-long", /1,048,576/],
    ["an unknown encoding", declaring("X-NONE", ""), "unknown-encoding", /X-NONE/],
  ])("refuses %s", async (_, content, code, message) => {
    await expect(read(content)).rejects.toMatchObject({ code, message: expect.stringMatching(message) });
  });

  test("takes 64 levels, a long document on one line, and the word DOCTYPE in a comment", async () => {
    expect((await read("<a>".repeat(64) + "</a>".repeat(64))).tags).toHaveLength(64);
    expect((await read(`<a>${`<b>${"x".repeat(1000)}</b>`.repeat(2000)}</a>`)).tags).toHaveLength(2001);
    expect((await read("<!-- <!DOCTYPE a> --><a/>")).tags).toHaveLength(1);
  });
});

test("escaped values are read back unchanged", async () => {
  const value = " <a> & \"b\" 'c' ]]> \t\r\n😀 ";
  const { tags, text } = await read(`<a b="${escapeXmlAttribute(value)}">${escapeXmlText(value)}</a>`);
  expect([tags[0].attributes.b, text]).toEqual([value, value]);
  expect(escapeXmlText("\x01\ud800")).toBe("\uFFFD\uFFFD");
});

test("the root is sniffed past a declaration, comments and a DOCTYPE, and never in other text", () => {
  expect(sniffXmlRoot("\n<?xml version='1.0'?><!-- <x> --><p:a k='v' xmlns:p=\"urn:x\" broken")).toMatchObject({
    name: "a",
    namespace: "urn:x",
  });
  expect(sniffXmlRoot("<!DOCTYPE a [")?.name).toBe("a");
  expect(sniffXmlRoot("AB|2026|<a>")).toBeUndefined();
  expect(sniffXmlRoot("<!-- never closed")).toBeUndefined();
});
