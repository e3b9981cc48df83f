// What a manager must remember through a kill: the outcomes of each step, and that its vehicles made the moves.
import * as Schema from "effect/Schema";
import { decoder, parseJson } from "../../models/io/decode.js";
import { InputError } from "../../models/io/input-error.js";
import { checkFormat } from "../accounting/ledger-file.js";
import { Whole } from "../mqtt/wire.js";
import { run, type Run, type Simulation } from "../../models/simulation/simulate.js";
import { formatRings } from "./ring-set.js";
import type { Roster } from "../floor/roster.js";
import { RingOutcome } from "./manager-sync.js";

const FORMAT = "sparcas-manager-journal";
const VERSION = 1;

const Entry = Schema.Union([
  Schema.Struct({ t: Whole, decided: Schema.Array(RingOutcome) }),
  Schema.Struct({ t: Whole, driven: Schema.Literal(true) }),
]);
export type Entry = typeof Entry.Type;

const decodeEntry = decoder(Entry, "ignore");
const decodeHeader = decoder(Schema.Struct({ fingerprint: Schema.String, rings: Schema.String }), "ignore");

export const readEntry = (line: string): Entry => decodeEntry(parseJson(line));

export const journalHeader = ({ fingerprint }: Roster, rings: ReadonlySet<number>): string =>
  JSON.stringify({ format: FORMAT, version: VERSION, fingerprint, rings: formatRings(rings) });

export function checkHeader(line: string, roster: Roster, rings: ReadonlySet<number>): void {
  const value = parseJson(line);
  checkFormat(value, FORMAT, VERSION);
  const header = decodeHeader(value);
  if (header.fingerprint !== roster.fingerprint)
    throw new InputError(
      "it is the journal of a run with another layout, jobs, nodes, vehicles or mechanism",
    );
  if (header.rings !== formatRings(rings))
    throw new InputError(`it is the journal of the manager of rings ${header.rings.slice(0, 100)}`);
}

/** The run that a journal's outcomes make. No auction is decided again. */
export function replay(
  { site, simulation: { jobs, breakdowns, metering } }: Roster,
  outcomes: readonly RingOutcome[],
  watchers: Pick<Simulation, "onStep" | "onAuction">,
): Run {
  let next = 0;
  const decide = (): Omit<RingOutcome, "ring"> => ({ go: outcomes[next].go, pay: outcomes[next++].pay });
  return run({ ...site, decide }, { jobs, breakdowns, metering, ...watchers });
}
