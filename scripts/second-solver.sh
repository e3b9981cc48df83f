#!/usr/bin/env bash
# Has cvc5 read every query of the whole proof as strict SMT-LIB, and give Z3's answer to each.
set -euo pipefail
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

node dist/cli/main.js verify --lanes 3 --samples 0 --runs 0 --smt2 "$work" >/dev/null
cd "$work"
count=0
while read -r expected file; do
  got=$(cvc5 --strict-parsing --tlimit 60000 "$file" 2>&1 </dev/null || true)
  [ "$got" = "$expected" ] || { echo "$file: Z3 said $expected, cvc5 said $got"; exit 1; }
  count=$((count + 1))
done < <(node -p 'require("./manifest.json").queries
  .flatMap((query) => [query, query.assumptions ?? []]).flat().map((it) => `${it.answer} ${it.file}`).join("\n")')
[ "$count" -gt 0 ]
[ "$count" -eq "$(find . -name '*.smt2' | wc -l)" ]
echo "cvc5 agrees on $count queries"
