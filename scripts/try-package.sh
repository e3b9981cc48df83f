#!/usr/bin/env bash
# Installs the package in an empty folder, from a tarball and from git (the committed HEAD), and uses it there.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

tarball=$(cd "$root" && npm pack --silent --pack-destination "$work" | tail -n 1)
for source in "$work/$tarball" "git+file://$root"; do
  echo "== $source"
  cd "$(mktemp -d "$work/user.XXXX")"
  echo '{ "type": "module", "private": true }' >package.json
  npm install --no-audit --no-fund "$source"
  npx --no-install sparcas verify --slots 3
  npx --no-install sparcas simulate --grid 16 --robots 50 --trace run.jsonl --html run.html
  npx --no-install sparcas check run.jsonl
  npx --no-install sparcas examples
  diff -r examples node_modules/sparcas/examples
  npx --no-install sparcas layout examples/site.lif.json --svg site.svg
  npx --no-install sparcas conform -- python3 examples/decide.py
  npx --no-install sparcas simulate --grid 16 --mechanism examples/mechanisms/first-price.ts
  npx --no-install sparcas live --grid 9 --robots 2
  cp examples/library.ts .
  node "$root/node_modules/typescript/bin/tsc" --strict --skipLibCheck --module nodenext --target es2023 library.ts
  node library.js
done

echo "== npx in the clone"
cd "$root"
touch "$work/before"
npx --no-install sparcas --version
if [ dist/cli/main.js -nt "$work/before" ]; then
  echo "npx rebuilt dist/, which would break any command that is running" >&2
  exit 1
fi
