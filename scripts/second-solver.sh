#!/usr/bin/env bash
# Has cvc5 read every query of the whole proof as strict SMT-LIB, and give Z3's answer to each.
set -euo pipefail
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

node dist/cli/main.js verify --lanes 3 --samples 0 --runs 0 --smt2 "$work" >/dev/null
count=0
while IFS= read -r file; do
  expected=$(sed -n 's/^(set-info :status \(.*\))$/\1/p' "$file")
  got=$(cvc5 --strict-parsing --tlimit 60000 "$file" 2>&1 || true)
  [ "$got" = "$expected" ] || { echo "${file#"$work"/}: Z3 said $expected, cvc5 said $got"; exit 1; }
  count=$((count + 1))
done < <(find "$work" -name '*.smt2')
[ "$count" -gt 0 ]
echo "cvc5 agrees on $count queries"
