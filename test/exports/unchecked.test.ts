import { expect, it } from "vitest";
import { onService } from "../service/service.ts";
import { claim, desk } from "./escrow.ts";

it.each(["Indemnity Amount", "Claim Number"])(
  "an export says what it pays for claims that were accepted with %s unplaced",
  onService(async (service, field) => {
    const { setUp, send, exported, files } = desk(service);
    await setUp();
    await send("XX", claim("K1", [[1000, 11]]));
    const layout = { from: 2027, records: [{ code: "P21", unplaced: [field] }] };
    await service.operator.loadReference({ "mine.layout.json": JSON.stringify(layout) });
    const checks = [
      [1200, 21],
      [34.5, 22],
      [7, 23, "20261030"],
    ];
    expect(await send("XX", claim("K2", checks, { owed: "1.00" }))).toBe("accepted");

    const made = await exported();
    expect(made).toMatchObject({ totalAmount: "2234.50", attentionCount: 2 });
    expect(made.notices).toContainEqual(
      expect.stringMatching(/^\$1,234\.50 of this export, in 2 checks, .*not checked/),
    );
    const rows = (await files(made))["escrow-000001-attention.csv"].trim().split(/\r?\n/);
    expect(rows.slice(1)).toEqual([
      "exported with balance not checked,XX,2027,K2,1,1200.00,,,,,21,2026-11-10,,,,",
      "exported with balance not checked,XX,2027,K2,1,34.50,,,,,22,2026-11-10,,,,",
    ]);
    expect(await exported()).toMatchObject({ attentionCount: 0, notices: [] });
  }),
);
