import { expect, it } from "vitest";
import { onService } from "../service/service.ts";
import { fileOf, payment, policy } from "../simulation/records.ts";

it(
  "takes a record that had no key to be mended only by one of its amount, unless that could not be read",
  onService(async ({ xx }) => {
    const send = async (...payments) => {
      const batch = await xx.submit(fileOf("XX", policy("K1"), payments));
      return JSON.parse((await xx.results(batch))["summary.json"]).outstanding;
    };
    const keyless = ["500.00", "700.00", "lots"].map((amount) => payment("K1", "", amount));
    expect(await send(...keyless)).toEqual({ mended: 0, again: 0, new: 3, earlier: 0 });
    expect(await send(payment("K1", "Y9", "1.00"))).toEqual({ mended: 1, again: 0, new: 0, earlier: 2 });
    expect(await send(payment("K1", "Y1", "700"))).toEqual({ mended: 1, again: 0, new: 0, earlier: 1 });
    expect(await send(payment("K1", "Y2", "500.00"))).toEqual({ mended: 1, again: 0, new: 0, earlier: 0 });
  }),
);
