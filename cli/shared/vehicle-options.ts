// The flags of the VDA 5050 deployment.
import { InvalidArgumentError, Option, type Command } from "commander";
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
  readonly vdaVersion?: "1.1" | "2.0";
}

export interface VdaDemoFlags extends VehicleFlags {
  readonly vda5050?: boolean;
  readonly managers?: number;
  readonly speed?: number;
}

function decimal(text: string): number {
  if (/^\d*\.?\d+$/.test(text.trim())) return Number(text);
  throw new InvalidArgumentError("Expected a number, such as 0.5.");
}

export function fraction(text: string): number {
  if (decimal(text) < 1) return Number(text);
  throw new InvalidArgumentError("Expected a share from 0 to below 1, such as 0.2.");
}

const nodeOptions = (): Option[] => [
  new Option("--nodes <file>", "node ids and positions, as CSV; sparcas nodes prints one to edit"),
  new Option("--scale <metres>", "one unit of the network's coordinates (default: 1)").argParser(
    flags.metres,
  ),
];

const vehicleOptions = (): Option[] => [
  ...nodeOptions(),
  new Option(
    "--tolerance <metres>",
    "how near a vehicle must be to count as on a node (default: a quarter of the least gap between nodes)",
  ).argParser(flags.metres),
  new Option("--map-id <id>", "the map that the vehicles report (default: local)"),
  new Option("--vehicles <file>", "CSV of id, manufacturer and serialNumber (default: sparcas and the id)"),
  new Option("--interface <name>", "the first level of the vehicles' topics (default: uagv)"),
  new Option("--vda-version <version>", "of VDA 5050 (default: 2.0)").choices(["1.1", "2.0"]),
];

export const speedOption = (fallback: string): Option =>
  new Option("--speed <m/s>", `of the fastest AGV; the slowest has a third (default: ${fallback})`).argParser(
    decimal,
  );

const withAll = (command: Command, options: Option[]): Command =>
  options.reduce((it, option) => it.addOption(option), command);

export const withNodeOptions = (command: Command): Command => withAll(command, nodeOptions());

export const withVehicleOptions = (command: Command): Command => withAll(command, vehicleOptions());

/** For `sparcas live`. Each of these flags chooses this deployment. */
export const withVdaDemoOptions = (command: Command): Command =>
  withAll(
    command.optionsGroup("With intersection managers:"),
    [
      new Option("--vda5050", "managers compute, and drive virtual AGVs through VDA 5050"),
      new Option("--managers <n>", "share the rings among this many (default: 1)").argParser(flags.whole),
      speedOption("30 cells a second"),
      ...vehicleOptions(),
    ].map((option) => option.implies({ vda5050: true }).conflicts(["period", "remote"])),
  );
