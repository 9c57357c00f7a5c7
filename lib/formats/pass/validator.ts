import type { Input } from "../../input/input.ts";
import type {
  BatchFacts,
  BatchValidator,
  Closing,
  Entry,
  FindingCounts,
  Group,
  GroupDependencies,
  Listed,
  Settlement,
  Sink,
  Totals,
} from "../format.ts";
import { layoutHint } from "./layout-hint.ts";
import { ledgerKey } from "./ledger/keys.ts";
import { parseLine } from "./read/parse.ts";
import { PlainParser } from "./read/plain-parser.ts";
import { readBatch } from "./read/read.ts";
import type { PassRecord } from "./read/record.ts";
import type { CarriedWidths, PassBatch } from "./rules/batch.ts";
import { editRecord } from "./rules/edit.ts";
import { dependenciesOfGroup } from "./settle/dependencies.ts";
import { settleGroups } from "./settle/settle.ts";
import { countRecords, FILES } from "./write/returned-files.ts";

/** This is a class so that every shard calls the same functions, and V8 can reuse their compiled code. */
export class PassValidator implements BatchValidator<PassRecord> {
  readonly ledgerKey = ledgerKey;
  private readonly batch: PassBatch;
  private readonly plain: PlainParser;

  constructor(batch: PassBatch) {
    this.batch = batch;
    this.plain = new PlainParser(batch);
  }

  parse(entry: Entry): PassRecord {
    return this.plain.parse(entry) ?? parseLine(entry, this.batch.types);
  }

  read(input: Input, sink: Sink): Promise<CarriedWidths> {
    return readBatch(input, sink, this.batch);
  }

  edit(record: PassRecord): boolean {
    editRecord(record, this.batch);
    return record.findings.length === 0;
  }

  dependenciesOf(group: Group<PassRecord>): GroupDependencies {
    return dependenciesOfGroup(group, this.batch);
  }

  settle(groups: readonly Group<PassRecord>[], facts: BatchFacts): Settlement {
    return settleGroups(groups, this.batch, facts);
  }

  close(totals: Totals, _listed: Listed, findings: FindingCounts): Closing {
    return {
      after: [{ file: FILES.counts, content: countRecords(this.batch, totals) }],
      layoutHint: layoutHint(this.batch, totals, findings),
    };
  }
}
