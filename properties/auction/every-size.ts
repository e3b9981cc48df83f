import { feasibleSets, type Mechanism } from "../../kernel/index.js";
import { counted } from "../../models/io/figure.js";
import { LENGTHS, SIZES } from "../contract/limits.js";
import { ringLemmas } from "../contract/ring-lemmas.js";
import { planChecks } from "../contract/wiring-checks.js";
import { memo } from "../proof/memo.js";
import type { Prover } from "../proof/prover.js";
import type { Term } from "../proof/terms.js";
import type { Covers } from "../report/report.js";
import { againstAnyRivals, BeyondContract } from "./any-rivals.js";
import { onAnyShape } from "./any-shape.js";
import { claims, orderIndependent } from "./claims.js";
import { noNegativePayment } from "./requested-claims.js";
import { isAboutAgent, isAboutRing, type AgentClaim, type Claim, type RingClaim } from "./scene.js";

export interface General {
  /** The ring sizes that are proved with no shape listed. */
  readonly slots: Covers["slots"];
  /** A lemma about the kernel that the proof needs, and that is not proved. */
  readonly gap?: string;
}

export const topicOf = ({ name }: Claim): string => `${name}-every-size`;

/** The proofs that list no shapes. They assume the kernel's contract. Where one fails, the claim may still hold. */
export class EverySize {
  private readonly gaps = memo<Promise<string | undefined>>();
  private rivalsPay?: Promise<boolean>;

  /** `recorded` is the mechanism's one recording for every shape, if it has one. */
  constructor(
    private readonly prover: Prover,
    private readonly recorded?: Mechanism,
  ) {}

  async prove(claim: Claim): Promise<General> {
    // By the contract, a mechanism is shown the same lists in whatever order the bidders come.
    if (claim === orderIndependent) return { slots: "any" };
    if (isAboutAgent(claim)) {
      const isProved =
        (await this.forEveryAgent(claim, false)) ||
        ((await (this.rivalsPay ??= this.forEveryAgent(noNegativePayment, false, "payments-every-size"))) &&
          (await this.forEveryAgent(claim, true)));
      return { slots: isProved ? "any" : [] };
    }
    return isAboutRing(claim) && claims.includes(claim) ? this.forEveryShape(claim) : { slots: [] };
  }

  private async isProved(
    topic: string,
    sentence: string,
    build: (recorded: Mechanism) => Term,
  ): Promise<boolean> {
    const { prover, recorded } = this;
    if (!recorded) return false;
    try {
      const [answer] = await prover.scheduler.run(topic, () => [
        prover.prove(topic, build(recorded), sentence),
      ]);
      return (await answer).status === "unsat";
    } catch (error) {
      if (error instanceof BeyondContract) return false;
      throw error;
    }
  }

  private async forEveryAgent(
    claim: AgentClaim,
    rivalsPay: boolean,
    topic = topicOf(claim),
  ): Promise<boolean> {
    for (const size of claim.about === "owner" ? LENGTHS.slice(1) : [1]) {
      const rivals = rivalsPay ? "any rivals that pay no less than zero" : "any rivals";
      const sentence = `for ${counted(size, "robot")} against ${rivals}: ${claim.sentence}`;
      const build = (recorded: Mechanism): Term => againstAnyRivals(claim, recorded, size, rivalsPay);
      if (!(await this.isProved(topic, sentence, build))) return false;
    }
    return true;
  }

  private async forEveryShape(claim: RingClaim): Promise<General> {
    const { prover } = this;
    const slots: number[] = [];
    const needed: Promise<string | undefined>[] = [];
    for (const size of SIZES) {
      const sentence = `on any shape of ${size} slots: ${claim.sentence}`;
      if (!(await this.isProved(topicOf(claim), sentence, (recorded) => onAnyShape(claim, recorded, size))))
        break;
      slots.push(size);
      needed.push(
        this.gaps("plan", () => prover.gapIn("plan", planChecks(this.recorded?.plan === feasibleSets))),
      );
      needed.push(this.gaps(`${size}`, () => prover.gapIn(`ring-of-${size}`, ringLemmas(size))));
    }
    const gap = (await Promise.all(needed)).find((it) => it !== undefined);
    return gap ? { slots: [], gap: `in the kernel, ${gap}` } : { slots };
  }
}
