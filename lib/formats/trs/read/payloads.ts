import type { Node } from "../layouts/node.ts";
import type { VoucherLink } from "../ledger/stored.ts";

/** An entry carries this payload. A business transaction's entry is a note, and its financial transactions follow it. */
export interface Payload {
  readonly node: Node;
  readonly warned?: boolean | undefined;
  readonly batchId?: string | undefined;
  readonly voucher?: VoucherLink | undefined;
  readonly voucherPosition?: number | undefined;
}

const REMEMBERED_CHARACTERS = 1024 * 1024;

/**
 * All copies of a record are settled together, in memory. So that a file of nothing but repeats still fits, a node is
 * left out when it is the same as the last of its turn in its group: 0 for the head, then 1, 2… for transactions.
 */
export class Packer {
  private readonly last = new Map<string, string>();
  private remembered = 0;

  pack(group: string, turn: number, { node, ...rest }: Payload): string {
    const key = `${turn}/${group}`;
    const text = JSON.stringify(node);
    if (this.last.get(key) === text) return `${JSON.stringify(rest)}\n`;
    this.remembered += text.length;
    if (this.remembered > REMEMBERED_CHARACTERS) {
      this.last.clear();
      this.remembered = text.length;
    }
    this.last.set(key, text);
    return `${JSON.stringify(rest)}\n${text}`;
  }
}

/** An unpacker serves one group, and must see all of that group's entries in order. */
export class Unpacker {
  private readonly last: Node[] = [];

  unpack(text: string, turn: number): Payload {
    const node = text.slice(text.indexOf("\n") + 1);
    if (node !== "") this.last[turn] = JSON.parse(node);
    return { ...labelOf(text), node: this.last[turn] as Node };
  }
}

/** Parses a payload without its node, which costs the most to read. */
export function labelOf(text: string): Omit<Payload, "node"> {
  return JSON.parse(text.slice(0, text.indexOf("\n")));
}
