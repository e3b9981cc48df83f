import { MAX_SLOTS, MIN_SLOTS, type RightOfWayRule } from "../kernel/index.js";
import { InputError, requireSeconds, requireWhole } from "../models/io/input-error.js";
import type { Network } from "../models/network/network.js";
import { asBuiltClaims } from "./as-built/claims.js";
import { claims } from "./auction/claims.js";
import { requestedClaims } from "./auction/requested-claims.js";
import type { Claim } from "./auction/scene.js";
import { countOf, MOST_ENUMERATED, shapes, WHOLE } from "./auction/shapes.js";
import { TWO_STEPS } from "./auction/two-steps.js";
import { requireClaim } from "./auction/user-claim.js";
import { networkClaims } from "./network/claims.js";
import type { Manifest } from "./report/manifest.js";
import type { ClaimReport } from "./report/report.js";
import { claimsFor, ruleClaims, type RuleClaim } from "./right-of-way/claims.js";

/** What to verify, and how hard to try. */
export interface VerifyOptions {
  /**
   * The ring sizes to prove shape by shape, where no proof covers them all at once. By default 3 and 4.
   * Sampling takes every size, whatever this says.
   */
  readonly slots?: readonly number[];
  /** The claims to check: built-in ones by name, and your own. By default, those that the spec makes. */
  readonly claims?: readonly (string | Claim)[];
  /** Check only part `index` of `count` of the shapes, counted from 1. */
  readonly shard?: { readonly index: number; readonly count: number };
  /** Skip the proofs. The best verdict is then `tested`. */
  readonly sampleOnly?: boolean;
  /** Cases sampled for each claim. Default 500. At least two are taken of each ring size, unless this is 0. */
  readonly samples?: number;
  /** Search this network for gridlocks and collisions, and check nothing else. */
  readonly network?: Network;
  /** Simulated runs for each network claim, or 0 for none. Default 50, or 8 to 100 on a given network, by its size. */
  readonly runs?: number;
  /** Besides the lemmas for any number of lanes, check the whole argument for networks of up to this many. */
  readonly lanes?: number;
  /** Default 1. */
  readonly seed?: number;
  /** Solver threads. By default, one for each core. */
  readonly workers?: number;
  /** Seconds for one query, after which its claim is undecided. Default 60. */
  readonly timeout?: number;
  /** Seconds for the whole call, after which every claim that is still open is undecided. */
  readonly timeLimit?: number;
  /** Receives each query as a complete SMT-LIB script, with a relative file name for it. */
  readonly onQuery?: (file: string, script: string) => void;
  /** With `onQuery`, receives at the end what ties each claim to those files. */
  readonly onManifest?: (manifest: Manifest) => void;
  readonly onProgress?: (counting: "shapes" | "runs", done: number, total: number) => void;
  /** Receives each claim's verdict once, as soon as it is known. The report may have a smaller counterexample. */
  readonly onVerdict?: (claim: ClaimReport) => void;
}

/** A claim of any kind. */
export interface Named {
  readonly name: string;
  readonly sentence: string;
}

/** The claims that are checked by default, in the order of the report. */
export const allClaims: readonly Named[] = [...claims, ...networkClaims, ...asBuiltClaims, ...ruleClaims];
export const claimsOnRequest: readonly Named[] = [...requestedClaims, TWO_STEPS];

export function checkOptions(options: VerifyOptions): void {
  const { slots = [3], shard, timeout = 1, timeLimit = 1, sampleOnly, network } = options;
  if (slots.length === 0) throw new InputError("slots: expected at least one ring size");
  const wrong = slots.find(
    (size) => !Number.isInteger(size) || size < MIN_SLOTS || size > (shard ? MOST_ENUMERATED : MAX_SLOTS),
  );
  if (wrong !== undefined)
    throw new InputError(
      `slots: expected a whole number from ${MIN_SLOTS} to ${MAX_SLOTS}, or from ${MIN_SLOTS} to ${MOST_ENUMERATED} for a proof shape by shape, got ${wrong}`,
    );
  requireWhole("shard count", shard?.count ?? 1, 1, 1_000_000);
  requireWhole("shard index", shard?.index ?? 1, 1, shard?.count ?? 1);
  const least = sampleOnly || network ? 1 : 0;
  requireWhole("samples", options.samples ?? 1, least, 10_000_000);
  requireWhole("runs", options.runs ?? 1, least, 10_000_000);
  requireWhole("lanes", options.lanes ?? 1, 1, 12);
  requireWhole("seed", options.seed ?? 1, 0, 2 ** 32 - 1);
  requireWhole("workers", options.workers ?? 1, 1, 1024);
  requireSeconds("timeout", timeout);
  requireSeconds("time limit", timeLimit);
  if (shard && (sampleOnly || network))
    throw new InputError(
      "a shard is a part of the proof by shapes; it goes with neither a network nor sampling only",
    );
  const count =
    shard && shard.count > 1 ? countOf(shapes([...new Set(options.slots ?? [3, 4])]), WHOLE) : Infinity;
  if (shard && count < shard.count)
    throw new InputError(`shard: there are only ${count} shapes to split into ${shard.count} parts`);
}

/** The claims that were asked for: the built-in ones in the order of the report, and then the user's own. */
export function chosenClaims({ claims: asked, network, shard }: VerifyOptions): {
  builtIn: Named[];
  own: Claim[];
} {
  const isShard = (shard?.count ?? 1) > 1;
  const usual = network ? networkClaims : isShard ? claims : allClaims;
  const accepted = [...usual, ...(network ? [] : isShard ? requestedClaims : claimsOnRequest)];
  if (!asked) return { builtIn: [...usual], own: [] };
  const known = [...allClaims, ...claimsOnRequest];
  const own = [...new Set(asked)].filter((it): it is Claim => typeof it !== "string" && !known.includes(it));
  own.forEach((claim, k) => {
    requireClaim(claim);
    if (network)
      throw new InputError(
        `claim ${claim.name}: it is about one auction, and cannot be checked on a network`,
      );
    if ([...known, ...own.slice(0, k)].some(({ name }) => name === claim.name))
      throw new InputError(`claim ${claim.name}: another claim has that name; give it one of its own`);
  });
  const names = asked.map((it) => (typeof it === "string" ? it : it.name));
  const wrong = names.find((name) => ![...accepted, ...own].some((claim) => claim.name === name));
  if (wrong === undefined && asked.length > 0)
    return { builtIn: accepted.filter(({ name }) => names.includes(name)), own };
  const context = network ? " for a network" : isShard ? " for a shard" : "";
  throw new InputError(
    `unknown claim ${JSON.stringify(wrong ?? "")}${context}; expected one of ${accepted.map(({ name }) => name).join(", ")}`,
  );
}

/** The claims that were asked for, for a rule for right of way. */
export function chosenRuleClaims(rule: RightOfWayRule, options: VerifyOptions): RuleClaim[] {
  const stray = (["slots", "shard", "network", "lanes"] as const).find((key) => options[key] !== undefined);
  if (stray)
    throw new InputError(`${stray}: this is about rings, and ${rule.name} is a rule for right of way`);
  const { claims: asked } = options;
  if (!asked) return claimsFor(rule);
  const known = ruleClaims.map(({ name }) => name);
  const wrong = asked.find((it) => typeof it !== "string" || !known.includes(it));
  if (wrong === undefined && asked.length > 0) return ruleClaims.filter(({ name }) => asked.includes(name));
  const name = typeof wrong === "object" ? wrong.name : (wrong ?? "");
  throw new InputError(
    `unknown claim ${JSON.stringify(name)} for a rule for right of way; expected one of ${known.join(", ")}`,
  );
}
