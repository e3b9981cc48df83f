// Queries are asked by topic, and several claims can rest on one topic.
import { asBuiltClaims } from "./as-built/claims.js";
import { claims } from "./auction/claims.js";
import { topicOf } from "./auction/every-size.js";
import { isAboutAgent, type Claim } from "./auction/scene.js";
import { networkClaims, PREMISES } from "./network/claims.js";
import { ruleClaims } from "./right-of-way/claims.js";

/** Whether the verdict of a claim waits for a topic. `ofAuctions` has each claim about one auction that may be named. */
export function restsOn(name: string, topic: string, ofAuctions: readonly Claim[]): boolean {
  if (topic === "contract" || topic === name) return true;
  if (ruleClaims.some((claim) => claim.name === name)) return topic === "contests";

  const asBuilt = asBuiltClaims.find((claim) => claim.name === name);
  if (asBuilt)
    return topic === "passing-order" || (topic === "passing-progress" && asBuilt.fault === "deadlock");

  const network = networkClaims.find((claim) => claim.name === name);
  if (network) {
    const ofGuard = network.faults.includes("gridlock") ? ["lane-guard", "lanes"] : [];
    const isOfPremise = PREMISES.some((premise) => restsOn(premise, topic, claims));
    return isOfPremise || ["road-rules", "cells", ...ofGuard].includes(topic);
  }

  const claim = ofAuctions.find((it) => it.name === name);
  if (!claim) return false;
  if (topic === topicOf(claim)) return true;
  if (isAboutAgent(claim)) return topic === "payments-every-size";
  return claim.about === "moves" && claims.includes(claim) && /^(plan|ring-of-\d+)$/.test(topic);
}
