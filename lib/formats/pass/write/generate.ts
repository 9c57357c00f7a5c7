import { formatCents } from "../../../values/money.ts";

export interface GenerateOptions {
  readonly records: number;
  /** This share of records, from 0 to 1, gets a fault. More are rejected, since a fault also rejects dependent records. */
  readonly errors: number;
  readonly seed: number;
  readonly aip: string;
  readonly year: number;
}

/** Policies are made in blocks of this many records, so that any line can be made without those before it. */
const BLOCK = 16;

/** Each row holds a state code and some of that state's county codes. */
const PLACES = [
  ["19", "015", "153", "169"],
  ["17", "019", "113", "203"],
  ["20", "055", "155", "191"],
  ["31", "019", "079", "109"],
  ["38", "017", "035", "101"],
  ["48", "189", "303", "341"],
] as const;
const COMMODITIES = ["0041", "0041", "0041", "0081", "0081", "0011", "0021", "0051"] as const;
const PLANS = ["02", "02", "02", "02", "01", "03"] as const;

type Fields = (string | number)[];
/** Returns a whole number from 0 up to but not including `limit`. */
type Draw = (limit: number) => number;

function mix(value: number): number {
  const once = Math.imul(value ^ (value >>> 16), 0x21f0aaad);
  const twice = Math.imul(once ^ (once >>> 15), 0x735a2d97);
  return (twice ^ (twice >>> 15)) >>> 0;
}

function drawFrom(seed: number, stream: number): Draw {
  let state = mix(mix(seed) + stream);
  return (limit) => {
    state = (state + 0x9e3779b9) >>> 0;
    return mix(state) % limit;
  };
}

const pick = <T>(items: readonly T[], draw: Draw): T => items[draw(items.length)] as T;
const padded = (number: number, width: number): string => `${number}`.padStart(width, "0");

/** Yields the lines of a realistic PASS batch in shuffled order, in constant memory. The same options give the same lines. */
export function* generateBatch(options: GenerateOptions): Generator<string> {
  const { records, errors, seed, aip, year } = options;
  const placeOf = shuffle(records, seed);
  for (let line = 0; line < records; line++) {
    const index = placeOf(line);
    const fields = recordAt(index, options);
    const draw = drawFrom(seed + 1, index);
    if (draw(1_000_000) < errors * 1_000_000) spoil(fields, draw);
    yield `${aip}|${year}|${fields.join("|")}`;
  }
}

/** Returns a permutation of 0 to `size` − 1 that needs no table. It repeats a Feistel network until the result is in range. */
function shuffle(size: number, seed: number): (index: number) => number {
  const half = 2 ** Math.max(1, Math.ceil(Math.log2(size) / 2));
  return (index) => {
    let place = index;
    do {
      let left = Math.floor(place / half);
      let right = place % half;
      for (let round = 1; round <= 4; round++) [left, right] = [right, left ^ (mix(mix(seed + round) + right) % half)];
      place = left * half + right;
    } while (place >= size);
    return place;
  };
}

/** Returns a record's fields from the third on. Each block holds two policies, but the last block may hold one, cut short. */
function recordAt(index: number, { records, seed, year }: GenerateOptions): Fields {
  const block = Math.floor(index / BLOCK);
  const blockSize = Math.min(BLOCK, records - block * BLOCK);
  const firstSize = Math.min(blockSize, 4 + drawFrom(seed + 2, block)(9));
  const place = index % BLOCK;
  const [number, size, at] =
    place < firstSize ? [block * 2, firstSize, place] : [block * 2 + 1, blockSize - firstSize, place - firstSize];
  return policyRecord(number, size, at, drawFrom(seed, number), year);
}

/**
 * Returns record `at` of a policy of `size` records: P10, P14, P11 and P12, then a claim if there is room, or else more
 * acreage.
 */
function policyRecord(number: number, size: number, at: number, draw: Draw, year: number): Fields {
  const key = `K${padded(number + 1, 9)}`;
  const [state, ...counties] = pick(PLACES, draw);
  // The reinsurance year starts on 1 July of the year before. Its first month is past whenever it is open.
  const day = `${year - 1}07${padded(1 + draw(28), 2)}`;
  if (at === 0) return ["P10", key, padded((number % 9_999_999) + 1, 7), 200 + draw(6), state];
  if (at === 1)
    return ["P14", key, "F1", `AG${draw(900)}`, pick(counties, draw), pick(PLANS, draw), pick(COMMODITIES, draw), year];
  if (at === 3) return ["P12", key, "Y1", "00", formatCents(BigInt(5000 + draw(900_000))), day, "Y"];
  if (at === 2 || size < 7) return ["P11", key, "F1", `A${at - 1}`];

  const claimNumber = 100_000 + (number % 99_000_000);
  const disbursements = size >= 10 ? 2 : 1;
  const losses = Array.from({ length: size - 5 - disbursements }, () => BigInt(10_000 + draw(10 ** (5 + draw(3)))));
  const total = losses.reduce((sum, loss) => sum + loss);
  const credited = disbursements === 2 ? total / 10n : 0n;
  const lossKey = `L${padded(number + 1, 9)}`;
  if (at === 4) return ["P20", key, lossKey, claimNumber, ""];
  if (at >= 5 + disbursements)
    return [
      "P21",
      key,
      "F1",
      "A1",
      `X${at}`,
      "",
      day,
      claimNumber,
      formatCents(losses[at - 5 - disbursements] as bigint),
      "",
      "",
    ];
  const paid = at === 6 ? ["M", "", "", ""] : draw(5) === 0 ? ["D", "", "", ""] : ["E", "", 10_000_000 + number, day];
  return [
    "P20A",
    key,
    lossKey,
    `D${at}${padded(number + 1, 9)}`,
    "",
    ...paid,
    formatCents(at === 6 ? credited : total - credited),
  ];
}

type Fault = readonly [field: number, spoil: (text: string) => string];

const spreadsheetDate = (day: string): string =>
  `${Number(day.slice(4, 6))}/${Number(day.slice(6))}/${day.slice(0, 4)}`;
const oneCentMore = (amount: string): string => formatCents(BigInt(amount.replace(".", "")) + 1n);

/** These are the mistakes that people make, by record type. */
const FAULTS: Readonly<Record<string, readonly Fault[]>> = {
  P10: [
    [5, () => "0000000"],
    [7, () => "99"],
  ],
  P14: [
    [9, (code) => `${Number(code)}`],
    [10, () => ""],
  ],
  P11: [
    [5, () => "F9"],
    [6, () => ""],
  ],
  P12: [
    [7, (amount) => `$${amount}`],
    [8, spreadsheetDate],
    [9, () => "y"],
  ],
  P20: [
    [6, () => "0"],
    [5, () => "L0"],
  ],
  P20A: [
    [12, oneCentMore],
    [12, (amount) => amount.replace(".", ",")],
    [8, () => "X"],
  ],
  P21: [
    [11, oneCentMore],
    [9, spreadsheetDate],
    [6, () => "A9"],
  ],
};

function spoil(fields: Fields, draw: Draw): void {
  const [field, change] = pick(FAULTS[fields[0] as string] ?? [], draw);
  fields[field - 3] = change(`${fields[field - 3]}`);
}
