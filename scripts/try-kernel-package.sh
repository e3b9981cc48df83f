#!/usr/bin/env bash
# Installs sparcas-kernel from its tarball in an empty folder, and decides an auction there from TypeScript.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
expect() { [ "$2" = "$3" ] || { echo "$1: expected $2, got $3" >&2; exit 1; }; }

tarball=$(cd "$root" && npm run --silent pack:kernel -- "$work")
mkdir "$work/user"
cd "$work/user"
echo '{ "type": "module", "private": true }' >package.json
npm install --offline --no-audit --no-fund "$tarball"
expect "installed packages" sparcas-kernel "$(ls node_modules)"

cp "$root/examples/kernel-alone.ts" .
node "$root/node_modules/typescript/bin/tsc" --strict --module nodenext --target es2023 kernel-alone.ts
expect "the outcome" '{"go":[false,true],"pay":[0,3]}' "$(node kernel-alone.js)"
echo "sparcas-kernel installs alone, and decides an auction"
