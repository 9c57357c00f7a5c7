import type { Input } from "../../input/input.ts";
import type { Closing, Group, Judge, Settlement, Sink, Survey, Totals, World } from "../format.ts";
import type { CarriedWidths } from "./batch.ts";
import { editRecord } from "./edit.ts";
import { ledgerKey } from "./keys.ts";
import { Parser } from "./parse.ts";
import { readBatch } from "./read.ts";
import type { PassRecord } from "./record.ts";
import { countRecords, FILES } from "./returned-files.ts";
import { settleGroups } from "./settle.ts";
import { surveyGroup } from "./survey.ts";

/** A class, so that every shard calls the same functions and their compiled code serves them all. */
export class PassJudge extends Parser implements Judge<PassRecord> {
  readonly ledgerKey = ledgerKey;

  read(input: Input, sink: Sink): Promise<CarriedWidths> {
    return readBatch(input, sink, this.batch);
  }

  edit(record: PassRecord): boolean {
    editRecord(record, this.batch);
    return record.findings.length === 0;
  }

  survey(group: Group<PassRecord>): Survey {
    return surveyGroup(group, this.batch);
  }

  settle(groups: readonly Group<PassRecord>[], world: World): Settlement {
    return settleGroups(groups, this.batch, world);
  }

  close(totals: Totals): Closing {
    return { after: [{ file: FILES.counts, content: countRecords(this.batch, totals) }] };
  }
}
