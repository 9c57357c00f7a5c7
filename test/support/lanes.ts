import { DEFAULT_SETTINGS } from "../../lib/core/settings.ts";
import { checkLayouts, formatOfKey } from "../../lib/formats/index.ts";
import { bufferSource } from "../../lib/input/open.ts";
import { NO_TABLES } from "../../lib/lookups/tables.ts";
import { identify } from "../../lib/pipeline/identify.ts";
import { runStages } from "../../lib/pipeline/run-stages.ts";
import { VERDICTS_FILE } from "../../lib/pipeline/verdicts.ts";
import { loadReference } from "../../lib/reference/load.ts";
import { openReference } from "../../lib/reference/open.ts";
import { MemoryStore } from "../../lib/storage/memory-store.ts";

export const RECEIVED = "2026-12-01T15:30:00.250Z";

/** The real stages and reference store over a ledger in memory, for tests of rules over several batches. */
export class Lanes {
  lanes = new Map();
  options;

  /** `reference` maps file names to their text. Any option can be given again for one batch. */
  constructor(options = {}) {
    this.options = options;
  }

  lane(submitter, year) {
    const name = `${submitter}/${year}`;
    if (!this.lanes.has(name)) this.lanes.set(name, { number: 0, entries: new Map(), yearToDate: {} });
    return this.lanes.get(name);
  }

  /** `content` is bytes, text or an array of lines. */
  async submit(content, overrides = {}) {
    const {
      reference,
      aip,
      year,
      suspended = [],
      receivedAt = RECEIVED,
      fromAgency = true,
      ...rest
    } = { ...this.options, ...overrides };
    const settings = { ...DEFAULT_SETTINGS, ...rest.settings };
    const source = bufferSource(Buffer.from(Array.isArray(content) ? `${content.join("\n")}\n` : content));
    const found = await identify(source, settings, { aip, year, fromAgency });
    const lane = this.lane(found.submitter, found.year);
    const batch = {
      aip: found.submitter,
      year: found.year,
      number: ++lane.number,
      receivedAt,
      ruleSet: "test",
      reference: null,
    };
    const job = {
      batch,
      settings,
      suspended,
      yearToDate: lane.yearToDate,
      workPrefix: "",
      resultPrefix: "",
      keepVerdicts: true,
    };

    const changes = new Map();
    const ledger = {
      read: async (lookups) =>
        lookups.map(({ key, year }) => this.lane(found.submitter, year ?? found.year).entries.get(key)),
      write: async (_, written) => {
        for (const { key, value } of (await Array.fromAsync(written)).flat()) {
          if (changes.has(key)) throw new Error(`${key} was written twice in one batch.`);
          changes.set(key, value);
        }
      },
    };
    const results = new MemoryStore();
    const ports = { work: new MemoryStore(), results, tables: await tablesFrom(reference), ledger };
    const { summary, yearToDate } = await runStages(job, ports, { source, fromAgency });
    for (const [key, value] of changes) value === undefined ? lane.entries.delete(key) : lane.entries.set(key, value);
    lane.yearToDate = yearToDate;
    return resultOf(summary, results.objects, changes);
  }

  /** What `winnow audit` would object to: broken sums, and counts that differ from year-to-date. */
  async faults() {
    const faults = [];
    for (const { entries, yearToDate } of this.lanes.values()) {
      const sums = new Map(Object.entries(yearToDate).map(([type, count]) => [`count of ${type}`, -BigInt(count)]));
      const add = (name, amount) => sums.set(name, (sums.get(name) ?? 0n) + amount);
      for (const [key, value] of entries) {
        const holding = (await formatOfKey(key)).inspect(key, value);
        faults.push(...(holding?.faults ?? []));
        for (const { type } of holding?.records ?? []) add(`count of ${type}`, 1n);
        for (const { name, amount } of holding?.shares ?? []) add(name, amount);
      }
      for (const [name, sum] of sums) if (sum !== 0n) faults.push(`${name} is out by ${sum}`);
    }
    return faults;
  }
}

/** Judges one batch in an empty lane. */
export const judge = (content, options) => new Lanes(options).submit(content);

export async function tablesFrom(reference) {
  if (reference === undefined) return NO_TABLES;
  const store = new MemoryStore();
  const files = Object.entries(reference).map(([name, content]) => ({
    name,
    source: bufferSource(Buffer.from(typeof content === "string" ? content : JSON.stringify(content))),
  }));
  const { id } = await loadReference(store, files, { base: null, settings: DEFAULT_SETTINGS, checkLayouts });
  return openReference(store, id);
}

function resultOf(summary, files, changes) {
  const lines = (file) => (files.get(file)?.toString() ?? "").split(/\r?\n/).filter(Boolean);
  const records = lines(VERDICTS_FILE).map((text) => {
    const [, line, type, policy, verdict, amount, rules] = JSON.parse(text);
    return { line, type, policy, verdict, amount, rules };
  });
  return {
    summary,
    files,
    changes,
    lines,
    records,
    /** One letter for each record, in file order. */
    verdicts: records.map(({ verdict }) => verdict).join(""),
    /** The Rule IDs of all findings but those of records that only fell with another. */
    causes: summary.findings.rules
      .filter(({ consequence }) => !consequence)
      .map(({ rule }) => rule)
      .sort((a, b) => a - b),
    /** The first findings of a rule, with their details. */
    finding: (rule) => summary.findings.first.find((finding) => finding.rule === rule),
  };
}
