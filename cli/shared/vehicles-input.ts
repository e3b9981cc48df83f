import { parseIdentities, type Identity } from "../../fleet/vda5050/identities.js";
import { readText } from "../../models/io/text.js";
import { warn } from "../../models/io/warn.js";

/** The vehicles file, by id. */
export const loadIdentities = ({
  vehicles,
  asBuilt,
}: {
  readonly vehicles?: string;
  readonly asBuilt?: boolean;
}): Map<number, Identity> | undefined =>
  vehicles === undefined ? undefined : parseIdentities(readText(vehicles, 10, warn), vehicles, warn, asBuilt);
