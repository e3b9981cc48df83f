// Ties each claim of a report to the queries that were written for it.
import type { AskedQuery, Prover } from "../proof/prover.js";
import type { ClaimReport, Report } from "./report.js";

/** One claim of a certificate. */
export interface CertifiedClaim extends Pick<ClaimReport, "name" | "sentence" | "verdict" | "scope"> {
  /** The files that its proof rests on. Each is unsatisfiable. A claim that is not proved has none. */
  readonly queries: readonly string[];
  /** Its other files: attempts that failed, and searches for a counterexample. */
  readonly attempts: readonly string[];
  /** What its proof needs that was tested on fixed cases, and so has no file. */
  readonly tested: readonly string[];
}

/** What `verify` asked the solver, claim by claim. */
export interface Manifest {
  readonly format: "sparcas-certificate";
  readonly version: 1;
  readonly mechanism: string;
  readonly claims: readonly CertifiedClaim[];
  readonly queries: readonly Omit<AskedQuery, "topic">[];
}

/** @param isFor Whether a claim's verdict waits for the queries and tests of a topic. */
export function manifestOf(
  { mechanism, claims }: Report,
  { written, tested }: Prover,
  isFor: (claim: string, topic: string) => boolean,
): Manifest {
  const queries = written.toSorted((a, b) => (a.file < b.file ? -1 : 1));
  const certified = claims.map(({ name, sentence, verdict, scope }): CertifiedClaim => {
    const own = queries.filter(({ topic }) => isFor(name, topic));
    const counts = ({ answer, assumptions }: AskedQuery): boolean =>
      verdict === "proved" && answer === "unsat" && assumptions?.answer === "sat";
    return {
      name,
      sentence,
      verdict,
      scope,
      queries: own.filter(counts).map(({ file }) => file),
      attempts: own.filter((query) => !counts(query)).map(({ file }) => file),
      tested: tested.flatMap((it) => (isFor(name, it.topic) ? it.sentence : [])).sort(),
    };
  });
  return {
    format: "sparcas-certificate",
    version: 1,
    mechanism,
    claims: certified,
    queries: queries.map(({ file, statement, also, answer, sha256, assumptions }) => ({
      file,
      statement,
      also,
      answer,
      sha256,
      assumptions,
    })),
  };
}
