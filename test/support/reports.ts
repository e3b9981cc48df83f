import { claims } from "../../properties/index.js";

export const ofOneRing = { slots: [3], claims: claims.map(({ name }) => name), samples: 100 };
export const withVerdict = (report, verdict) =>
  report.claims.filter((claim) => claim.verdict === verdict).map(({ name }) => name);
export const named = (report, name) => report.claims.find((claim) => claim.name === name);
