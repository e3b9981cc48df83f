// The flags that run a site on its own nodes and edges.
import { Option, type Command } from "commander";
import * as flags from "./flags.js";

/** A hook that refuses the flags which are only for a site as built, or only for a paved one. They are named as in `opts`. */
export const refusingStrayFlags =
  (asBuiltOnly: readonly string[], pavedOnly: readonly string[], hint?: (flag: string) => string) =>
  (command: Command): void => {
    const { asBuilt } = command.opts();
    const stray = command.options.find(
      (it) =>
        (asBuilt ? pavedOnly : asBuiltOnly).includes(it.attributeName()) &&
        command.getOptionValueSource(it.attributeName()) === "cli",
    )?.long;
    if (stray)
      command.error(
        `error: ${stray} ${asBuilt ? `does not go with --as-built${hint?.(stray) ?? ""}` : "goes with --as-built"}`,
      );
  };

export const clearanceOption = (): Option =>
  new Option(
    "--clearance <metres>",
    "as built, the least distance between two robots' centres, and the diameter of one with no known body (default: the bodies alone, else 0.5)",
  ).argParser(flags.metres);

/**
 * What `loadFloor` reads, beside the options of the layout.
 * @param pavedOnly The command's options that do not go with `--as-built`.
 */
export const withFloorOptions = (command: Command, pavedOnly: string[] = []): Command =>
  command
    .addOption(
      new Option(
        "--as-built",
        "keep the file's own nodes and edges, one robot to a place, with no paving",
      ).conflicts(pavedOnly),
    )
    .addOption(clearanceOption())
    .option(
      "--parking <names>",
      "as built, the places where robots park (default: those that the file marks, then others that cut nobody off)",
      flags.names,
    )
    .hook("preAction", refusingStrayFlags(["clearance", "parking"], []));

/** The flags that choose the manager's floor, and describe its vehicles. */
export const withManagerFloorOptions = (command: Command): Command =>
  command
    .option(
      "--own-nodes",
      "as built, take the floor that the manager drives: the file's nodes alone, unless --cell-size adds more",
    )
    .option(
      "--vehicles <file>",
      "as built, the manager's vehicles file, with each one's speed, length, width and home; implies --own-nodes",
    )
    .option(
      "--tolerance <metres>",
      "with --own-nodes, how far from a node a vehicle may report it (default: a quarter of the clearance, or less for small vehicles)",
      flags.metres,
    )
    .option("--speed <m/s>", "as built, the speed of vehicles that give none (default: 1)", flags.decimal);

/** For a command that has `--as-built` and drives no vehicle, and so can take either floor. */
export const withFloorChoice = (command: Command): Command =>
  withManagerFloorOptions(command).hook(
    "preAction",
    refusingStrayFlags(["ownNodes", "vehicles", "tolerance", "speed"], []),
  );
