/**
 * The claims, and the ways to check them.
 * @module properties
 */
export { auctions, bids, trials } from "./auction/arbitraries.js";
export { claims, type Claim } from "./auction/claims.js";
export type { Counterexample, FailedRun, Replay } from "./report/counterexample.js";
export type { Placed } from "./network/explore.js";
export { networks, scenarios, type Scenario } from "./network/scenarios.js";
export type { ClaimReport, Report, Verdict } from "./report/report.js";
export type { Rules } from "./contract/rules.js";
export { holds, type Sampled } from "./auction/sample.js";
export type { AgentResult, AgentScene, RingScene, Takings, Trial } from "./auction/scene.js";
export { checkTrace, type TraceVerdict, type Violation } from "./network/trace-checker.js";
export { verify, type VerifyOptions } from "./verify.js";
