import { createHash } from "node:crypto";
import type { Exhibit } from "../../rules/rule.ts";

/**
 * The fingerprints of the sentences that the built-in rules were written from, by exhibit. When such an exhibit, or a
 * later issue of it, is imported, these tell the sentences that already have a rule from those that are new or changed.
 * test/shared/import.test.ts holds them to the exhibits.
 */
const FINGERPRINTS: Readonly<Record<Exhibit, string>> = {
  "I65 (2020)": `
    42e46195 8be22b01 e88c51fe eb9c6358 51938d4c e33ff8f2 ee8d5b2a b9e06088 a4f233f6 ba7c236f 5eced91b eed64e7b
    a4628d23 8f69eca9 3fa8bd58 427753cd fd63aae7 f8a90e04 afd55ee8 ac2a5dd1 ff230a24 89b5dd74 e14a783f 37d30ac0
    e6e767b4 ea9143cc 09f9d622 50fe671a 3b4d1b57 ca993201 7bb71770 f1dafaa6 b3d14a2a e5979f8b a10c674b dad2dbbb
    4dc6df0e b255b730 5a476a76 d9cb6681 f8360a8a 468c520c d0570843 3ba946ae 4fb932cc 1fd26dcc 59221075 05470141
    8747e389`,
  "P12 (2025)": `
    7d27cf4e 58a457d7 71fa5e6c e33ff8f2 af015a7d 4c58ddbe 4d97ab0b 1c014200 c426a9b1 de15a37c 8d53a002 14ff671e
    6e567383 beefa923 9effe5b5 9b94191e b255b730 5a476a76 d9cb6681 f8360a8a 468c520c d0570843 967dca1e 663cee26
    b5be6cbc`,
  "P20 (2027)": `
    7d27cf4e 58a457d7 5c2eb4e2 e33ff8f2 2bf6d3a2 20d5b3ce ce99ef4a f566ac62 9b994b3d eb7ee3e6 3262993a a69d133b
    dfea94b1 ede268d3 b255b730 5a476a76 d9cb6681 f8360a8a 468c520c d0570843 967dca1e a88a3e43 6f62d9b1 6904a5c9
    e07b8ce0 c8a3a7ad 60843c2a b6138b3a 0be9bce1`,
  "P20A (2024)": `
    7d27cf4e 58a457d7 72beb9e9 e33ff8f2 584dd249 8aa4bdc0 63b8735a e65c7af5 b42bf18e 5a941121 928629e4 1ac94fc2
    a57cd992 0ebbb2db 33be6fe4 412ce7cd 51152c2a ac8a6b4f 6f35a000 d6348515 df903daa bfa60499 b255b730 5a476a76
    d9cb6681 f8360a8a 468c520c d0570843 967dca1e 9631d3ab 65ee365c 8e597496 db597725 7fb5e8ea`,
  "P24 (2027)": `
    7d27cf4e 58a457d7 f815ae26 e33ff8f2 587c1a2e cef69105 48928d1a 327446a3 85c391f8 2c35d9fc b782c261 ac82033a
    3a122d90 0da9a80f 7d06372d 38b0f919 d0e32f7b 7032c28a f7d6d469 7d9b4017 70a2e32a 6c9e5c04 fd1910d4 0b429410
    e9b9d348 9de671eb 9334214c a61d4bc4 47de8fdd f7406fcb b255b730 5a476a76 d9cb6681 f8360a8a 468c520c d0570843
    967dca1e`,
};

/** Hashes a sentence. Case, spaces and punctuation are ignored, except for the signs and points of numbers. */
export function fingerprintOf(sentence: string): string {
  const kept = sentence.toLowerCase().match(/[a-z0-9<>=]|[.-](?=\d)/g) ?? [];
  return createHash("sha256").update(kept.join("")).digest("hex").slice(0, 8);
}

export function builtInSentences(exhibit: Exhibit | undefined): ReadonlySet<string> {
  return new Set(exhibit && FINGERPRINTS[exhibit]?.trim().split(/\s+/));
}
