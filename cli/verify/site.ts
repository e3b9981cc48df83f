// `verify --layout FILE --as-built`: for how many robots every job is sure to get done.
import { sparcas } from "../../kernel/index.js";
import { counted } from "../../models/io/figure.js";
import { kindOf, listedVehicles, describeSpacing, placeLabel } from "../../models/as-built/floor/floor.js";
import { allParking, parkingFor, parkingText, shortageText } from "../../models/as-built/floor/parking.js";
import { emptyStations } from "../../models/as-built/floor/shared-stations.js";
import { InputError, requireWhole, within } from "../../models/io/input-error.js";
import { few } from "../../models/math/lists.js";
import { asBuiltClaims } from "../../properties/as-built/claims.js";
import { parkingClaim, planningClaim } from "../../properties/floor/site-claims.js";
import { verify, type Report, type VerifyOptions } from "../../properties/index.js";
import { checkOptions } from "../../properties/options.js";
import { Exit } from "../shared/exit.js";
import { loadFloor, type AsBuiltFlags } from "../shared/floor-input.js";
import { askManager, floorRows } from "../shared/manager-floor.js";
import { indent, table, visible } from "../shared/table.js";
import { reportText } from "./report-text.js";

export interface SiteFlags
  extends
    AsBuiltFlags,
    Pick<VerifyOptions, "samples" | "runs" | "seed" | "workers" | "timeout" | "timeLimit"> {
  readonly robots?: number;
  readonly json?: boolean;
}

/** What the report adds for a site. The manual's page on sites as built defines each key. */
interface SiteAnswer {
  /** Nothing unless every claim held. */
  readonly robots: number | null;
  readonly parking: readonly string[];
  readonly stations: readonly string[];
  readonly restsOn: readonly string[];
  readonly assumes: readonly string[];
  readonly whyNoMore?: string;
}

const DEFAULT_RUNS = 8;
const WIDTHS = [12, 96];
const RESTS_ON = [
  "A robot can wait on its parking place until the others have reached theirs, and then has a free way to any station and back (as-built-parking). So a route exists for every job.",
  "The planner finds that route. Where all track is two-way, a robot may stay at its last goal, and the planner sends it away when it is in the way. Both are searches, which are tested and not proved (as-built-jobs-done).",
  "Every route that the kernel accepts is driven to its end with no collision, however late the robots are (as-built-deadlock-free, as-built-collision-free).",
];

function answerText(
  { robots, stations, restsOn, assumes, whyNoMore }: SiteAnswer,
  parking: string,
  floor: string[][],
): string[] {
  const rows = (head: string, texts: readonly string[]): string[][] =>
    texts.map((it, i) => [i ? "" : head, it]);
  if (robots === null)
    return [
      "Not every claim held, so this run cannot say that jobs get done.",
      indent(table(floor, { widths: WIDTHS })),
    ];
  const facts = [
    ...floor,
    ["parking", parking],
    ["stations", few(stations)],
    ...rows("it rests on", restsOn),
    ...rows("it assumes", assumes),
    ...rows("why no more", whyNoMore ? [whyNoMore] : []),
  ];
  return [
    `With ${robots > 1 ? "up to " : ""}${counted(robots, "robot")}, every job is sure to get done.`,
    indent(table(facts, { widths: WIDTHS })),
  ];
}

export async function verifySite(mechanism: string, flags: SiteFlags): Promise<Exit> {
  const { layout, samples, runs = DEFAULT_RUNS, seed = 1, workers, timeout, timeLimit } = flags;
  if (layout === undefined) throw new InputError("--as-built goes with --layout FILE");
  if (mechanism !== "sparcas")
    throw new InputError(`--as-built has its own auction, and takes no mechanism; leave out ${mechanism}`);
  requireWhole("runs", runs, 1, 10_000_000);
  const options = {
    claims: asBuiltClaims.map(({ name }) => name),
    samples,
    seed,
    workers,
    timeout,
    timeLimit,
  };
  checkOptions(options);
  const site = await loadFloor(layout, flags);
  const { floor } = site;
  const asked = flags.robots ?? (listedVehicles(floor).length || undefined);
  const most = asked === undefined ? allParking(floor) : undefined;
  const found = most?.places.length ? most : within(layout, () => parkingFor(floor, asked ?? 1));
  const robots = asked ?? found.places.length;
  const manager = await askManager(layout, flags, site);

  // The deadline is on the clock of `performance.now`, which starts with the process.
  const deadline = 1000 * (timeLimit ?? Infinity);
  const kernel = await verify(sparcas, {
    ...options,
    timeLimit: timeLimit && Math.max(0.001, (deadline - performance.now()) / 1000),
  });
  const stations = emptyStations(floor, found.stations);
  const own = [
    parkingClaim(floor, { ...found, stations }),
    planningClaim(floor, robots, { runs, seed, deadline }),
  ];
  const report: Report = { ...kernel, claims: [...kernel.claims, ...own] };
  const has = (verdict: string): boolean => report.claims.some((claim) => claim.verdict === verdict);
  const exit = has("refuted") ? Exit.failed : has("undecided") ? Exit.undecided : Exit.held;

  const labels = (places: readonly number[]): string[] =>
    [...new Set(places)].map((it) => placeLabel(floor, it));
  const answer: SiteAnswer = {
    robots: exit === Exit.held ? robots : null,
    parking: labels(found.places),
    stations: labels(stations.flat()),
    restsOn: RESTS_ON,
    assumes: [
      `Robots start on the parking places, and jobs go to the stations${robots > 1 && most ? "; fewer robots leave more of those, as --robots N shows" : ""}.`,
      `Robots keep to the file's edges, and are safe with ${floor.bodies || floor.tolerance ? describeSpacing(floor) : `their centres ${+floor.clearance.toFixed(3)} m apart`}.`,
      "Every late or broken robot moves on in the end or is taken away, and every closed edge opens again.",
    ],
    whyNoMore: most && shortageText(floor, most),
  };
  const [first, ...rest] = answerText(answer, parkingText(floor, found.places), floorRows(floor, manager));
  const text = [`${visible(layout)}, as built. ${first}`, ...rest, reportText(report, () => "")];
  console.log(
    flags.json
      ? JSON.stringify({ ...report, floor: kindOf(floor), manager, asBuilt: answer })
      : text.join("\n\n"),
  );
  return exit;
}
