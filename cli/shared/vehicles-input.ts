import { parseIdentities, type Identity } from "../../fleet/vda5050/identities.js";
import { readText } from "../../models/io/text.js";
import { warn, type Warn } from "../../models/io/warn.js";

/** The vehicles file, by id. */
export const loadIdentities = (
  {
    vehicles,
    asBuilt,
  }: {
    readonly vehicles?: string;
    readonly asBuilt?: boolean;
  },
  say: Warn = warn,
): Map<number, Identity> | undefined =>
  vehicles === undefined ? undefined : parseIdentities(readText(vehicles, 10, say), vehicles, say, asBuilt);
