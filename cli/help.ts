// The order of `--help`: commands by task, and a command's main flags before its other flags by topic.
import { Help, type Command, type Option } from "commander";

const words = (text: string): string[] => text.split(" ");

/** The commands for each task, and the main flags of each command. Where none is named, all flags are main ones. */
const TASKS: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  "Prove a rule, or implement it:": {
    verify: "--claim --claims --slots --time-limit --json",
    decide: "",
    conform: "--guard --share --order --contest --vectors --json",
  },
  "Study a site:": {
    layout: "--as-built --svg --save --robots --json",
    simulate: "--as-built --grid --robots --jobs --demand --steps --traffic --html --json",
    size: "--demand --robots --traffic --own-nodes --duration --seeds --html --json",
    check: "",
    experiment: "--out --full --site --json",
  },
  "Try a whole fleet on one machine:": {
    live: "--grid --robots --jobs --vda5050 --as-built --drop --json",
    ros: "--robots --jobs --html --json",
  },
  "Drive VDA 5050 vehicles:": {
    manager: "--broker --journal --as-built --vehicles --jobs --rings --serve --json",
    agv: "--broker --as-built --vehicles --jobs --only --speed --positions --json",
    nodes: "--as-built --grid --json",
  },
  "Run robots that hold their own auctions:": {
    robot: "--broker --id --from --to --start --weight --owner --jobs --ros --json",
    clock: "",
    broker: "",
  },
  "Keep the accounts:": { accountant: "", audit: "", statement: "" },
  "Get started:": { examples: "", help: "" },
};

const [MAIN, OTHER] = ["Options:", "More options:"];

/** Where a flag goes that is no main one, and whose declaration gives it no heading. */
const TOPICS: Readonly<Record<string, readonly string[]>> = {
  "The site:": words("--layout --grid --lane-length --cell-size --paving --level --graph --vehicle-type"),
  "Robots and jobs:": words(
    "--robots --jobs --steps --warm-up --pick-time --drop-time --arrivals --seed --breakdown",
  ),
  "Traffic rules:": words("--mechanism --metering --routes"),
  "On a site as built:": words(
    "--as-built --clearance --parking --traffic --price --owners --baseline --dwell --late --close",
  ),
  "The broker:": words("--broker --site --drop --retry"),
  "Vehicles and their nodes:": words(
    "--vehicles --nodes --scale --tolerance --map-id --interface --topic-prefix --vda-version --dialect --omit --silence",
  ),
  "Files to write:": words("--trace --itf --html --save --smt2 --ledger"),
};

/** Flags that mean something else in one command than their topic says. */
const EXCEPTIONS: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  verify: { "--robots": "On a site as built:", "--seed": OTHER },
  conform: { "--mechanism": OTHER, "--seed": OTHER },
  size: {
    "--vehicles": "On a site as built:",
    "--tolerance": "On a site as built:",
    "--speed": "On a site as built:",
  },
  experiment: { "--robots": OTHER, "--grid": OTHER, "--seed": OTHER },
};

/** The items under their headings, which come in the given order. Any other headings follow. */
function grouped<T>(items: T[], headingOf: (item: T) => string, order: readonly string[]): Map<string, T[]> {
  const headings = new Set([...order, ...items.map(headingOf)]);
  return new Map(
    [...headings]
      .map((heading): [string, T[]] => [heading, items.filter((item) => headingOf(item) === heading)])
      .filter(([, group]) => group.length > 0),
  );
}

/** The items that `order` names first, and in its order. */
const ordered = <T>(items: T[], nameOf: (item: T) => string | undefined, order: readonly string[]): T[] => [
  ...order.flatMap((name) => items.filter((item) => nameOf(item) === name)),
  ...items.filter((item) => !order.includes(nameOf(item) ?? "")),
];

export function commandsByTask(commands: Command[]): Map<string, Command[]> {
  const tasks = Object.entries(TASKS);
  return grouped(
    ordered(commands, (it) => it.name(), Object.values(TASKS).flatMap(Object.keys)),
    (it) => tasks.find(([, names]) => it.name() in names)?.[0] ?? "Other commands:",
    Object.keys(TASKS),
  );
}

export function flagsByTopic(command: Command): Map<string, Option[]> {
  const main = Object.values(TASKS).find((names) => command.name() in names)?.[command.name()];
  const headingOf = ({ long = "", helpGroupHeading }: Option): string =>
    !main || long === "--help" || words(main).includes(long)
      ? MAIN
      : (EXCEPTIONS[command.name()]?.[long] ??
        helpGroupHeading ??
        Object.keys(TOPICS).find((topic) => TOPICS[topic]?.includes(long)) ??
        OTHER);
  const flags = new Help().visibleOptions(command);
  const headings = [MAIN, ...Object.keys(TOPICS), ...flags.map(headingOf).filter((it) => it !== OTHER)];
  return new Map(
    [...grouped(flags, headingOf, headings)].map(([heading, group]) => [
      heading,
      ordered(group, (it) => it.long, heading === MAIN && main ? words(main) : (TOPICS[heading] ?? [])),
    ]),
  );
}

export function arrangeHelp(root: Command): Command {
  for (const command of [root, ...root.commands])
    command.configureHelp({
      // Commander asks once for the groups of flags, and once for those of commands.
      groupItems: <T>(declared: readonly T[], visible: T[]) =>
        (declared === command.options ? flagsByTopic(command) : commandsByTask(visible as Command[])) as Map<
          string,
          T[]
        >,
    });
  return root;
}

/** Adds the claims to the help of `verify`. They load with the verifier, so only a call for that help does this. */
export async function addClaimsToHelp(root: Command, args: readonly string[]): Promise<void> {
  const verify = root.commands.find((it) => it.name() === "verify");
  if (!args.includes("verify") || !words("help --help -h").some((word) => args.includes(word))) return;
  const { allClaims, claimsOnRequest } = await import("../properties/options.js");
  const help = new Help();
  help.prepareContext({ helpWidth: process.stdout.columns });
  const width = Math.max(...[...allClaims, ...claimsOnRequest].map(({ name }) => name.length));
  const list = (heading: string, claims: typeof allClaims): string =>
    ["", heading, ...claims.map((it) => help.formatItem(it.name, width, it.sentence, help))].join("\n");
  verify?.addHelpText("after", list("Claims that are checked by default:", allClaims));
  verify?.addHelpText("after", list("Claims that are checked when --claim names them:", claimsOnRequest));
}
