import fc from "fast-check";
import { claims, holds, trials } from "sparcas/properties";
import { test } from "vitest";
import mechanism from "./mechanisms/priority-classes.js";

test.each(claims.filter(({ name }) => name !== "efficient"))("$name", (claim) => {
  fc.assert(fc.property(trials(claim), (trial) => holds(claim, mechanism, trial)));
});
