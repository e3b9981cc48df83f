// The flags of the VDA 5050 deployment.
import { Option, type Command } from "commander";
import { OPTIONAL_FIELDS, VARIANTS, VERSIONS } from "../../models/io/vda5050-choices.js";
import * as flags from "./flags.js";

export interface FloorFlags {
  readonly nodes?: string;
  readonly scale?: number;
  readonly mapId?: string;
}

export interface VehicleFlags extends FloorFlags {
  readonly tolerance?: number;
  readonly vehicles?: string;
  readonly interface?: string;
  readonly topicPrefix?: string;
  readonly vdaVersion?: (typeof VERSIONS)[number];
  readonly dialect?: (typeof VARIANTS)[number];
  readonly omit?: string;
}

export interface VdaDemoFlags extends VehicleFlags {
  readonly vda5050?: boolean;
  readonly managers?: number;
  readonly speed?: number;
  readonly silence?: number;
}

const nodeOptions = (): Option[] => [
  new Option("--nodes <file>", "node ids and positions, as CSV; sparcas nodes prints one to edit"),
  new Option(
    "--scale <metres>",
    "the length of one unit of the network's coordinates (default: 1)",
  ).argParser(flags.metres),
];

export const mapIdOption = (): Option =>
  new Option("--map-id <id>", "the map that the vehicles report (default: the layout's mapId, or local)");

const vehicleOptions = (): Option[] => [
  ...nodeOptions(),
  new Option(
    "--tolerance <metres>",
    "how near a vehicle must be to count as on a node (default: a quarter of the least gap between nodes, or as built of the clearance)",
  ).argParser(flags.metres),
  mapIdOption(),
  new Option(
    "--vehicles <file>",
    "CSV of id, manufacturer, serialNumber, and optionally version, dialect, omit, owner and fleet, and as built speed, length, width and home (default: sparcas and the id)",
  ),
  new Option(
    "--interface <name>",
    "the first level of the vehicles' topics (default: uagv, and for 3.0 vda5050 or uagv, as the vehicle speaks)",
  ),
  new Option(
    "--topic-prefix <levels>",
    "all levels before the manufacturer (default: the interface and the major version, as uagv/v2)",
  ).conflicts("interface"),
  new Option("--vda-version <version>", "the version of VDA 5050 (default: 2.0)").choices(VERSIONS),
  new Option(
    "--dialect <name>",
    "the vehicles' software, where it departs from the standard (default: standard)",
  ).choices(VARIANTS),
  new Option("--omit <fields>", `leave these out of orders; some of ${OPTIONAL_FIELDS.join(", ")}`),
];

export const silenceOption = (fallback: string): Option =>
  new Option(
    "--silence <seconds>",
    `ask a vehicle for its state after this long without one (default: ${fallback})`,
  ).argParser(flags.seconds);

export const speedOption = (fallback: string): Option =>
  new Option(
    "--speed <m/s>",
    `the speed of the fastest AGV, of which the slowest has a third; as built, of each that gives none (default: ${fallback})`,
  ).argParser(flags.decimal);

const withAll = (command: Command, options: Option[]): Command =>
  options.reduce((it, option) => it.addOption(option), command);

export const withNodeOptions = (command: Command): Command => withAll(command, nodeOptions());

export const withVehicleOptions = (command: Command): Command => withAll(command, vehicleOptions());

/** For `sparcas live`. Each of these flags chooses this deployment. */
export const withVdaDemoOptions = (command: Command): Command =>
  withAll(
    command.optionsGroup("With intersection managers:"),
    [
      new Option("--vda5050", "let managers decide, and drive virtual AGVs through VDA 5050"),
      new Option("--managers <n>", "share the rings among this many managers (default: 1)").argParser(
        flags.whole,
      ),
      speedOption("30 cells, or as built 30 m, a second"),
      silenceOption("by the speed"),
      ...vehicleOptions(),
    ].map((option) => option.implies({ vda5050: true }).conflicts(["period", "remote"])),
  );
