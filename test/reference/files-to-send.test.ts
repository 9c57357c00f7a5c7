import { gunzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { expect, it } from "vitest";
import { loadReference } from "../../lib/client/tasks.ts";
import { bufferSource } from "../../lib/input/open.ts";
import { filesToSend } from "../../lib/reference/files-to-send.ts";
import { COUNTIES, COUNTY, loaded } from "./table-files.ts";

const PRIVATE = Buffer.from("Name,Tax ID\nA farm,900112222\n");
const listOf = (files) =>
  Object.entries(files).map(([name, file]) => ({ name, source: bufferSource(Buffer.from(file)) }));

it("sends only tables and layout files, and names the rest", async () => {
  const wanted = {
    [COUNTY]: COUNTIES,
    "a.layout.json": "{}",
    "export.csv": "AID,MAIN,BETC,IsCredit\n12,85,DISB,0\n",
    "adm.zip": zipSync({ [COUNTY]: Buffer.from(COUNTIES) }),
  };
  const others = { "payees.csv": PRIVATE, "mail.zip": zipSync({ "a.txt": PRIVATE }), [`${COUNTY}.bak`]: COUNTIES };
  const { files, notices } = await filesToSend(listOf({ ...others, ...wanted }));
  expect(files.map(({ name }) => name)).toEqual(Object.keys(wanted));
  expect(notices).toEqual(["payees.csv", "a.txt", ".bak"].map((name) => expect.stringContaining(name)));
});

it("sends only the tables of a zip that holds other files too, and keeps the zip's date", async () => {
  const zip = zipSync({ "2027_A00440_County.txt": Buffer.from(COUNTIES), "payees.csv": PRIVATE });
  const { files } = await filesToSend(listOf({ "2027_ADM_YTD_20260901.zip": zip }));
  expect(files).toHaveLength(1);
  const bytes = await files[0].source.read(0, files[0].source.size);
  expect(gunzipSync(bytes).toString()).toBe(COUNTIES);
  expect((await loaded({ [files[0].name]: bytes })).snapshot.tables).toMatchObject([{ rows: 2, asOf: "20260901" }]);
});

it("does not call the service for a folder with nothing to load", async () => {
  const client = { call: () => expect.unreachable() };
  await expect(loadReference(client, listOf({ "payees.csv": PRIVATE }))).rejects.toMatchObject({ code: "no-tables" });
});
