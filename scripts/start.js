// A tour of the product. It fails unless each command ends as it should.
import { spawnSync } from "node:child_process";
import { pathToFileURL } from "node:url";

const PAGE = "replay.html";
const SITE = "examples/site.lif.json --as-built --robots 4 --steps 3000 --dwell 3";
const OWNERS = "--owners Acme,Bolt --traffic trade --baseline first-come";
const tour = [
  { args: "verify", exit: 0 },
  { args: "verify paper --claim individually-rational", exit: 1 },
  { args: "simulate --grid 100 --robots 500", exit: 0 },
  { args: `simulate ${SITE} ${OWNERS} --html ${PAGE}`, exit: 0 },
];

for (const { args, exit } of tour) {
  console.log(`\n$ sparcas ${args}`);
  const { status } = spawnSync(process.execPath, ["dist/cli/main.js", ...args.split(" ")], {
    stdio: "inherit",
  });
  if (status !== exit) {
    console.error(`expected exit code ${exit}, got ${status}`);
    process.exit(1);
  }
}
console.log(`\nTo watch that run, open ${PAGE} in a browser:\n${pathToFileURL(PAGE)}`);
