// Loaded with --import into a command that the benchmark times. The last line on standard error has what it used.
import { existsSync } from "node:fs";
import { pathToFileURL } from "node:url";

const processorMs = () => {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
};
const marks = [];
const mark = () => marks.push({ wall: performance.now(), processor: processorMs() });

// A step lasts from one plan to the next, and the last until the summary. The earlier build has no controller.
const controller = new URL("../models/as-built/control/controller.js", pathToFileURL(process.argv[1]));
if (existsSync(controller)) {
  const { prototype } = (await import(controller.href)).SiteController;
  for (const name of ["plan", "summary"]) {
    const method = prototype[name];
    prototype[name] = function (...args) {
      mark();
      return method.apply(this, args);
    };
  }
}

process.on("exit", () => {
  const stepsBy = (clock) => marks.slice(1).map((it, i) => +(it[clock] - marks[i][clock]).toFixed(2));
  console.error(
    JSON.stringify({
      processor: processorMs() / 1000,
      megabytes: (process.resourceUsage().maxRSS * 1024) / 1e6,
      steps: { wall: stepsBy("wall"), processor: stepsBy("processor") },
    }),
  );
});
