#!/usr/bin/env bash
# This is how state.zip was made. Run it in a built checkout of commit dfc22af, with an empty folder as its argument.
set -euo pipefail
sent=$(dirname "$(realpath "$0")")/sent
state=$1/state
winnow() { node bin/winnow.js "$@" --state "$state"; }
# A batch with a rejected record exits 1, and several of these have one.
submit() { winnow submit "$1" --out "$state-results" || [ $? = 1 ]; }

winnow reference load "$sent/reference"
for file in events/samples/batch-{1,2}.txt "$sent"/{pass-3.txt,debts.txt}; do submit "$file"; done
for file in events/samples/{das-1998.txt,edas-2010.xml} "$sent/edas-crops.xml"; do submit "$file"; done
for file in events/samples/{srf-payments.txt,trs-summary-and-detail.xml} "$sent/trs-system-on-voucher.xml"; do submit "$file"; done
winnow export srf --from 2026-07-01 --to 2027-06-30 --settings events/samples/srf-settings.json --out "$state-results"
winnow export trs --from 2026-11-01 --to 2026-11-30 --out "$state-results"
winnow reprocess --year 2027 --out "$state-results"
winnow promote --year 2027
winnow audit
(cd "$state" && python3 -m zipfile -c "$sent/../state.zip" dynamodb s3 winnow-state.json)
