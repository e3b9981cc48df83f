import { availableParallelism } from "node:os";
import { MAX_SLOTS, MIN_SLOTS, type Mechanism } from "../kernel/index.js";
import { InputError, requireSeconds, requireWhole } from "../models/io/input-error.js";
import type { Network } from "../models/network/network.js";
import { requireAgreement } from "../models/user-mechanism/agreement.js";
import { screened } from "../models/user-mechanism/purity-check.js";
import { SAMPLED_SLOTS } from "./auction/arbitraries.js";
import { claims } from "./auction/claims.js";
import { Prover } from "./proof/prover.js";
import { countOf, shapes } from "./auction/shapes.js";
import { withSolver, type Solver } from "./proof/solver.js";
import type { ClaimReport, Report } from "./report/report.js";
import { searchTwoSteps, TWO_STEPS } from "./auction/two-steps.js";
import { proveAuctions, sampleAuctions, type AuctionCheck } from "./auction/verdicts.js";
import {
  gatherEvidence,
  networkClaims,
  networkVerdicts,
  PREMISES,
  sampleNetworks,
  type NetworkCheck,
} from "./network/verdicts.js";

/** Rings of 7 slots have over a billion shapes. */
const MAX_PROVED_SLOTS = 6;

/** What to verify, and how hard to try. */
export interface VerifyOptions {
  /** The ring sizes to check. By default 3 and 4 are proved, and 3 to 8 are sampled. */
  readonly slots?: readonly number[];
  /** The names of the claims to check. By default, all but `two-step-truthful`. */
  readonly claims?: readonly string[];
  /** Check only part `index` of `count` of the shapes, counted from 1. */
  readonly shard?: { readonly index: number; readonly count: number };
  /** Skip the proofs. The best verdict is then `tested`. */
  readonly sampleOnly?: boolean;
  /** Cases sampled for each claim. Default 500. */
  readonly samples?: number;
  /** Search this network for gridlocks and collisions, and check nothing else. */
  readonly network?: Network;
  /** Simulated runs for each network claim. Default 50, or 8 to 100 on a given network, by its size. */
  readonly runs?: number;
  /** Prove the lane guard for networks of up to this many lanes. Default 5. */
  readonly lanes?: number;
  /** Default 1. */
  readonly seed?: number;
  /** Solver threads. By default, one for each core. */
  readonly workers?: number;
  /** Seconds for one query, after which its claim is undecided. Default 60. */
  readonly timeout?: number;
  /** Receives each query as a complete SMT-LIB script, with a relative file name for it. */
  readonly onQuery?: (file: string, script: string) => void;
  readonly onProgress?: (counting: "shapes" | "runs", done: number, total: number) => void;
}

/** Every claim's name and sentence, in the order of the report. */
export const allClaims: readonly { name: string; sentence: string }[] = [...claims, ...networkClaims];

function checkOptions(options: VerifyOptions): void {
  const { slots = [3], shard, timeout = 1, sampleOnly, network } = options;
  if (slots.length === 0) throw new InputError("slots: expected at least one ring size");
  for (const size of slots) requireWhole("slots", size, MIN_SLOTS, sampleOnly ? MAX_SLOTS : MAX_PROVED_SLOTS);
  requireWhole("shard count", shard?.count ?? 1, 1, 1_000_000);
  requireWhole("shard index", shard?.index ?? 1, 1, shard?.count ?? 1);
  requireWhole("samples", options.samples ?? 1, 1, 10_000_000);
  requireWhole("runs", options.runs ?? 1, 1, 10_000_000);
  requireWhole("lanes", options.lanes ?? 1, 1, 12);
  requireWhole("seed", options.seed ?? 1, 0, 2 ** 32 - 1);
  requireWhole("workers", options.workers ?? 1, 1, 1024);
  requireSeconds("timeout", timeout);
  if (shard && (sampleOnly || network))
    throw new InputError(
      "a shard is a part of the proof by shapes; it goes with neither a network nor sampling only",
    );
}

function claimNames({ claims: asked, network, shard }: VerifyOptions): readonly string[] {
  const isShard = (shard?.count ?? 1) > 1;
  const fitting = (network ? networkClaims : isShard ? claims : allClaims).map(({ name }) => name);
  const accepted = network || isShard ? fitting : [...fitting, TWO_STEPS.name];
  const wrong = asked?.find((name) => !accepted.includes(name));
  if (wrong === undefined && asked?.length !== 0) return asked ?? fitting;
  const context = network ? " for a network" : isShard ? " for a shard" : "";
  throw new InputError(
    `unknown claim ${JSON.stringify(wrong ?? "")}${context}; expected one of ${accepted.join(", ")}`,
  );
}

/**
 * Proves or refutes the claims for a mechanism.
 * @throws InputError if an option is out of range, or the mechanism breaks a rule of the interface.
 */
export async function verify(source: Mechanism, options: VerifyOptions = {}): Promise<Report> {
  checkOptions(options);
  const names = claimNames(options);
  requireAgreement(source);
  const mechanism = screened(source);
  const { shard = { index: 1, count: 1 }, samples = 500, seed = 1, timeout = 60, lanes = 5 } = options;
  const { workers = availableParallelism(), network, runs, onProgress } = options;
  const slots = [...new Set(options.slots ?? [3, 4])].sort((a, b) => a - b);
  if (shard.count > 1 && countOf(shapes(slots), { ...shard, index: shard.count }) < 1)
    throw new InputError(
      `shard: there are only ${countOf(shapes(slots), { index: 1, count: 1 })} shapes to split into ${shard.count} parts`,
    );
  const proving = !options.sampleOnly && !network && names.some((name) => name !== TWO_STEPS.name);

  const onNetwork: NetworkCheck = {
    mechanism,
    claims: networkClaims.filter(({ name }) => names.includes(name)),
    network,
    runs,
    seed,
    progress: (done, total) => onProgress?.("runs", done, total),
  };
  const hasNetwork = onNetwork.claims.length > 0;
  const needed = [...names, ...(proving && hasNetwork ? PREMISES : [])];
  const onAuction: AuctionCheck = {
    mechanism,
    source,
    claims: claims.filter(({ name }) => needed.includes(name)),
    slots,
    sampling: { slots: options.slots ? slots : SAMPLED_SLOTS, runs: samples, seed },
    shard,
    progress: (done, total) => onProgress?.("shapes", done, total),
  };

  async function prove(solver: Solver): Promise<ClaimReport[]> {
    const prover = new Prover(solver, options.onQuery);
    const evidence = hasNetwork ? await gatherEvidence(prover, onNetwork, lanes, slots[0]) : undefined;
    const reports = await proveAuctions(prover, onAuction);
    const premises = reports.filter(({ name }) => PREMISES.includes(name));
    return evidence ? [...reports, ...networkVerdicts(onNetwork, evidence, premises, slots)] : reports;
  }
  const reports = proving
    ? await withSolver({ workers, timeout }, prove)
    : [...sampleAuctions(onAuction), ...(hasNetwork ? sampleNetworks(onNetwork) : [])];
  if (names.includes(TWO_STEPS.name)) reports.push(searchTwoSteps(mechanism));
  return {
    format: "sparcas-report",
    version: 1,
    mechanism: mechanism.name,
    seed,
    partial: shard.count > 1,
    claims: reports.filter(({ name }) => names.includes(name)),
  };
}
