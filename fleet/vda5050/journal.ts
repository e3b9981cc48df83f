// What a manager must remember through a kill: the outcomes of each step, and that its vehicles made the moves.
import { createReadStream } from "node:fs";
import * as Schema from "effect/Schema";
import { decoder, parseJson } from "../../models/io/decode.js";
import { storedReader } from "../../models/io/format.js";
import { InputError } from "../../models/io/input-error.js";
import { linesOf } from "../../models/io/lines.js";
import type { Run } from "../../models/results/summary.js";
import type { Simulation } from "../../models/simulation/setup.js";
import { run } from "../../models/simulation/simulate.js";
import type { Roster } from "../floor/roster.js";
import { Whole } from "../mqtt/wire.js";
import { MAX_LINE } from "../storage/journal-file.js";
import { RingOutcome } from "./manager-sync.js";
import { formatRings } from "./ring-set.js";

const FORMAT = { format: "sparcas-manager-journal", version: 1 };

const Entry = Schema.Union([
  Schema.Struct({ t: Whole, decided: Schema.Array(RingOutcome) }),
  Schema.Struct({ t: Whole, driven: Schema.Literal(true) }),
]);
export type Entry = typeof Entry.Type;

const decodeEntry = decoder(Entry, "ignore");
const readHeader = storedReader(FORMAT, Schema.Struct({ fingerprint: Schema.String, rings: Schema.String }));

export const readEntry = (line: string): Entry => decodeEntry(parseJson(line));

export const journalHeader = ({ fingerprint }: Roster, rings: ReadonlySet<number>): string =>
  JSON.stringify({ ...FORMAT, fingerprint, rings: formatRings(rings) });

/** Nothing if the file is no journal. Opening it then says why. */
export async function fingerprintIn(path: string): Promise<string | undefined> {
  try {
    for await (const line of linesOf(createReadStream(path), MAX_LINE))
      return readHeader(line ?? "").fingerprint;
  } catch {
    // No such file, or no header.
  }
  return undefined;
}

export function checkHeader(line: string, roster: Roster, rings: ReadonlySet<number>): void {
  const header = readHeader(line);
  if (header.fingerprint !== roster.fingerprint)
    throw new InputError(
      "it is the journal of a run with another layout, jobs, nodes, vehicles or mechanism",
    );
  if (header.rings !== formatRings(rings))
    throw new InputError(`it is the journal of the manager of rings ${header.rings.slice(0, 100)}`);
}

/** The run that a journal's outcomes make. No auction is decided again. */
export function replaying(
  { site, simulation: { jobs, breakdowns, metering } }: Roster,
  outcomes: readonly RingOutcome[],
): (watchers: Pick<Simulation, "onStep" | "onAuction">) => Run {
  let next = 0;
  const decide = (): Omit<RingOutcome, "ring"> => ({ go: outcomes[next].go, pay: outcomes[next++].pay });
  return (watchers) => run({ ...site, decide }, { jobs, breakdowns, metering, ...watchers });
}
