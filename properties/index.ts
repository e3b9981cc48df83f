/**
 * The claims, and the ways to check them.
 * @module properties
 */
export { auctions, bids, trials } from "./auction/arbitraries.js";
export { claims, payoff } from "./auction/claims.js";
export { requestedClaims } from "./auction/requested-claims.js";
export { holds } from "./auction/sample.js";
export type { AgentResult, AgentScene, Claim, ExitScene, RingScene, Trial } from "./auction/scene.js";
export type { Rules } from "./contract/rules.js";
export { networks, scenarios, type Scenario } from "./network/scenarios.js";
export { checkTrace, type CheckOptions } from "./check-trace.js";
export type { TraceVerdict, Violation } from "./report/trace-verdict.js";
export type { VerifyOptions } from "./options.js";
export type {
  Counterexample,
  FailedRun,
  Placed,
  Replay,
  SettledContest,
  Takings,
} from "./report/counterexample.js";
export type { CertifiedClaim, Manifest } from "./report/manifest.js";
export type { AskedQuery, WrittenScript } from "./proof/prover.js";
export type { ClaimReport, Covers, Report, Sampled, Verdict } from "./report/report.js";
export { verify } from "./verify.js";
