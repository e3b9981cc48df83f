// Journals, robots' states and nodes files belong to one network, so they go on with the paving that made it.
import { statSync } from "node:fs";
import { parseNodes } from "../../fleet/floor/nodes-file.js";
import { InputError } from "../../models/io/input-error.js";
import { readText } from "../../models/io/text.js";
import { warn, type Warn } from "../../models/io/warn.js";
import { readLayout, type NetworkFlags } from "./network.js";

export interface StoredFile<F> {
  readonly path: string;
  /** Whether the file belongs to the run that these flags describe. An `InputError` says no. */
  readonly fits: (flags: F, say: Warn) => Promise<boolean>;
}

export const readNodesText = (path: string, say: Warn): string => readText(path, 100, say);

const nodesFile = (path: string, layout: string): StoredFile<NetworkFlags> => ({
  path,
  fits: async (flags, say) =>
    !!parseNodes(readNodesText(path, say), (await readLayout(layout, flags, say)).network, path),
});

/** The inputs are read again once the paving is known, and give their warnings then. */
const ignoreWarning: Warn = () => undefined;

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The flags, with the version of the paving that fits `stored`, or else the nodes file. A given `--paving` is kept. */
export async function withStoredPaving<
  F extends NetworkFlags & Partial<Record<"nodes" | "jobs" | "vehicles", string>>,
>(flags: F, stored?: StoredFile<F>): Promise<F> {
  const { layout, nodes } = flags;
  if (layout === undefined || flags.paving !== undefined) return flags;
  const file = stored ?? (nodes === undefined ? undefined : nodesFile(nodes, layout));
  // An input that is a pipe can be read only once, so it cannot be tried with each paving.
  if (!file || ![layout, nodes, flags.jobs, flags.vehicles].every((it) => it === undefined || isFile(it)))
    return flags;
  for (const paving of [2, 1]) {
    const fits = await file.fits({ ...flags, paving }, ignoreWarning).catch((error: unknown) => {
      if (!(error instanceof InputError)) throw error;
    });
    if (!fits) continue;
    if (paving === 1)
      warn(`${file.path} was made with --paving 1; give that flag to the run's other commands too`);
    return { ...flags, paving };
  }
  return flags;
}
