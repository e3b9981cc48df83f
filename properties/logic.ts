// The connectives that claims and proofs need beyond the kernel's own.
import type { Scalars } from "../kernel/index.js";

export const any = <N, B>(money: Scalars<N, B>, cases: readonly B[]): B =>
  cases.reduce((a, b) => money.or(a, b), money.truth(false));

export const implies = <N, B>(money: Scalars<N, B>, a: B, b: B): B => money.or(money.not(a), b);
