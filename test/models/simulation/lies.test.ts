import { expect, test } from "vitest";
import { grid, parseJobs, simulate } from "../../../models/index.js";

const network = grid(16);
const PAIR = (weight) => `id,from,to,start,weight,owner\n1,x1y2,x10y8,0,1000,A\n2,x8y5,x13y8,0,${weight},B`;
const summaryOf = (text) => simulate({ network, jobs: parseJobs(text, network) }).summary;

test.each([100, 999])(
  "between two owners all money stays with the site, also if the loser bids %i",
  (weight) => expect(summaryOf(PAIR(weight))).toMatchObject({ paid: weight, rebated: 0, held: weight }),
);

test("a third owner gets all of it, the remainder too", () => {
  const outsiders = "\n3,x1y2,x10y8,5,1,C\n4,x1y2,x10y8,5,1,C";
  const { owners, held } = summaryOf(PAIR(999) + outsiders);
  expect([held, ...owners.map(({ rebated }) => rebated)]).toEqual([0, 0, 0, 999]);
});
