#!/usr/bin/env bash
# Runs the built command on another Node, whose path is the argument. Seeded runs must give the bytes that they give on this one.
set -euo pipefail
other=${1:?expected the path of a node program}
root=$(cd "$(dirname "$0")/.." && pwd)
main=$root/dist/cli/main.js
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
echo "== Node $("$other" --version), beside $(node --version)"

# As a user has it: in a folder of its own, with nothing installed.
cd "$work"
cp "$root/examples/mechanisms/reserve-price.ts" mine.ts
"$other" "$main" verify --slots 3 --lanes 3 --runs 1
"$other" "$main" verify ./mine.ts --slots 3 --claim truthful
for mechanism in sparcas ./mine.ts; do
  run=(simulate --grid 16 --robots 50 --mechanism "$mechanism" --json --trace)
  node "$main" "${run[@]}" expected.jsonl >expected.json
  "$other" "$main" "${run[@]}" got.jsonl >got.json
  diff expected.json got.json
  cmp expected.jsonl got.jsonl
done
"$other" "$main" live --grid 9 --robots 2
