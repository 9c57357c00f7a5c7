import type { NotChecked } from "../reports/summary.ts";
import type { Remarks } from "./work/files.ts";

/** Collects what could not be checked and what was assumed, without duplicates and in a fixed order. */
export class RemarkSet {
  private readonly notChecked = new Map<number, Map<string, NotChecked>>();
  readonly notices = new Set<string>();

  has(rule: number, reason: string): boolean {
    return this.notChecked.get(rule)?.has(reason) ?? false;
  }

  add({ notChecked, notices }: Remarks): void {
    for (const notice of notices) this.notices.add(notice);
    for (const each of notChecked)
      this.notChecked.set(each.rule, (this.notChecked.get(each.rule) ?? new Map()).set(each.reason, each));
  }

  toRemarks(): Remarks {
    const notChecked = [...this.notChecked.values()].flatMap((reasons) => [...reasons.values()]);
    notChecked.sort((a, b) => a.rule - b.rule || (a.reason < b.reason ? -1 : 1));
    return { notChecked, notices: [...this.notices].sort() };
  }
}
