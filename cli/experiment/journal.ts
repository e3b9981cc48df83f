// The record of a folder's runs. Each process appends to a new file of its own and never touches another. So a kill
// can tear at most one last line, shards need no lock, and folders combine by copying their files together.
import { randomBytes } from "node:crypto";
import { appendFileSync, readdirSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { join } from "node:path";
import * as Schema from "effect/Schema";
import { keyOf, type Settings } from "../../models/experiments/design.js";
import { Row } from "../../models/experiments/row.js";
import { decoder, parseJson } from "../../models/io/decode.js";
import { storedReader } from "../../models/io/format.js";
import { InputError } from "../../models/io/input-error.js";
import { readLines } from "../../models/io/lines.js";
import { fileError, onFile } from "../../models/io/text.js";
import { VERSION } from "../shared/version.js";

const FORMAT = { format: "sparcas-journal", version: 2 };
const MAX_LINE = 2 ** 20;

const Sizes = Schema.NullOr(Schema.Array(Schema.Int));
const Header = Schema.Struct({
  version: Schema.Int,
  settings: Schema.Struct({
    runs: Schema.NullOr(Schema.Int),
    seed: Schema.Int,
    timeout: Schema.Finite,
    memory: Schema.Int,
    robots: Sizes,
    grid: Sizes,
  }),
  machine: Schema.String,
});
const readHeader = storedReader(FORMAT, Header);
const readRow = decoder(Row, "ignore");

/** In version 1, `auction` was another rule. Its rows are kept under a name of their own, and the runs are made again. */
const migrated = (row: Row, version: number): Row =>
  version === 1 && row.method === "auction" ? { ...row, method: "auction-v1" } : row;

export const journalFolder = (out: string): string => join(out, "journal");

function parseRow(line: string): unknown {
  try {
    return parseJson(line);
  } catch (error) {
    throw new InputError(`${(error as Error).message}; delete that line, and its run is made again`);
  }
}

function requireSame(path: string, stored: Settings, asked: Settings): void {
  const flags = (Object.keys(asked) as (keyof Settings)[]).filter(
    (key) => String(stored[key]) !== String(asked[key]),
  );
  const spelt = (settings: Settings): string =>
    flags
      .map((key) => (settings[key] === null ? `the default --${key}` : `--${key} ${String(settings[key])}`))
      .join(", ");
  if (flags.length > 0)
    throw new InputError(
      `${path} holds rows of other settings: ${spelt(stored)}, where this run has ${spelt(asked)}; repeat those, or choose another --out`,
    );
}

export interface Records {
  /** By key. A run that two processes both made counts once. */
  readonly rows: ReadonlyMap<string, Row>;
  readonly machines: readonly string[];
}

/** @throws InputError if a file is damaged, of a later version, or has rows of other settings. */
export function readJournal(out: string, settings: Settings): Records {
  const rows = new Map<string, Row>();
  const machines = new Set<string>();
  let names: string[];
  try {
    names = readdirSync(journalFolder(out)).filter((name) => /^[^.].*\.jsonl$/.test(name));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return { rows, machines: [] };
    throw fileError("read", journalFolder(out), error);
  }
  for (const path of names.sort().map((name) => join(journalFolder(out), name))) {
    let header: ReturnType<typeof readHeader> | undefined;
    const found: Row[] = [];
    const onLine = (line: string): void => {
      if (line.trim() === "") return;
      if (header) found.push(migrated(readRow(parseRow(line)), header.version));
      else header = readHeader(line);
    };
    // The header is written with the first row, so it too can be torn.
    readLines(path, MAX_LINE, onLine, () => true);
    if (!header || found.length === 0) continue;
    requireSame(path, header.settings, settings);
    for (const row of found) {
      if (rows.has(keyOf(row))) continue;
      rows.set(keyOf(row), row);
      machines.add(header.machine);
    }
  }
  return { rows, machines: [...machines].sort() };
}

/** A function that records a row before it returns. The file is made with the first. */
export function journalWriter(out: string, settings: Settings, workers: number): (row: Row) => void {
  const processor = cpus().at(0)?.model.trim() ?? process.arch;
  const machine = `${processor}, ${workers} of ${availableParallelism()} cores, Node ${process.versions.node}, sparcas ${VERSION}`;
  // Names sort by age, so the first row of a run stays the one that counts.
  const name = `${new Date().toISOString().replace(/\D/g, "")}-${randomBytes(4).toString("hex")}.jsonl`;
  const path = join(journalFolder(out), name);
  let head = `${JSON.stringify({ ...FORMAT, settings, machine })}\n`;
  return (row) => {
    onFile("write", path, () => appendFileSync(path, `${head}${JSON.stringify(row)}\n`));
    head = "";
  };
}
