// The live page: the viewer of a replay, fed by a running manager.
import type { LiveFrame, SitePlan } from "../../../../fleet/vda5050/as-built/overview-format.js";
import { replayOfFrame } from "../../built/live-frame.js";
import { pageOf } from "../built/page.js";
import { BuiltViewer } from "../built/viewer.js";
import { connect } from "../start.js";
import { Freshness } from "./freshness.js";
import { showSite } from "./site-panels.js";

const POLL_MS = 400;
const TIMEOUT_MS = 5000;

/** There is no answer while the manager is away. `age` is in milliseconds. */
async function ask<T>(path: string): Promise<{ body: T; age: number } | undefined> {
  try {
    const response = await fetch(path, { signal: AbortSignal.timeout(TIMEOUT_MS) });
    if (!response.ok) return undefined;
    return { body: (await response.json()) as T, age: 1000 * Number(response.headers.get("Age")) };
  } catch {
    return undefined;
  }
}

async function watch(): Promise<void> {
  const freshness = new Freshness();
  let plan: (SitePlan & Pick<LiveFrame, "edition">) | undefined;
  let viewer: BuiltViewer | undefined;
  for (;;) {
    plan ??= (await ask<typeof plan>("plan"))?.body;
    const answer = plan && (await ask<LiveFrame>("frame"));
    if (plan && answer) {
      const { body: frame, age } = answer;
      if (frame.edition !== plan.edition) return location.reload();
      const replay = replayOfFrame(plan, frame, viewer?.replay);
      if (!viewer) connect(pageOf((viewer = new BuiltViewer(replay))));
      viewer.replace(replay, { "jobs open": frame.open, "jobs done": frame.arrived });
      showSite(frame, replay);
      freshness.note(frame, age);
    }
    await new Promise((done) => setTimeout(done, POLL_MS));
  }
}

document.body.classList.add("live");
void watch();
