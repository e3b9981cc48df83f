/**
 * The claims, and the ways to check them.
 * @module properties
 */
export { auctions, bids, trials } from "./arbitraries.js";
export { claims, type Claim } from "./claims.js";
export type { Counterexample, FailedRun, Replay } from "./counterexample.js";
export type { Placed } from "./network/explore.js";
export { networks, scenarios, type Scenario } from "./network/scenarios.js";
export type { ClaimReport, Report, Verdict } from "./report.js";
export type { Rules } from "./rules.js";
export { holds, type Sampled } from "./sample.js";
export type { AgentResult, AgentScene, RingScene, Takings, Trial } from "./scene.js";
export { checkTrace, type TraceVerdict, type Violation } from "./trace-checker.js";
export { verify, type VerifyOptions } from "./verify.js";
