import { decide, paper } from "sparcas/kernel";
import { grid, randomJobs, simulate } from "sparcas/models";
import { verify } from "sparcas/properties";

const { go, pay } = decide({
  slots: 4,
  bidders: [
    { id: 1, move: "circle", slot: 0, bid: 3 },
    { id: 2, move: "enter", slot: 1, bid: 10 },
  ],
});
console.log(go, pay);

const network = grid(16);
const { summary } = simulate({ network, jobs: randomJobs(network, { robots: 50, seed: 7 }) });
console.log(summary.arrived, summary.gridlock);

const report = await verify(paper, { slots: [3], claims: ["individually-rational"] });
console.log(report.claims[0].counterexample?.explanation);
